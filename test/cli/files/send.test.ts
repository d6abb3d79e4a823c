import { describe, expect, it } from "vitest";
import { crossbook, emptyVenue, eventsIn, jsonLines } from "../../support/files.ts";

const book = { type: "book", symbol: "ABCD" };

describe("crossbook send", () => {
  it("gives the events of `run` on a manual clock, and moves the clock", async () => {
    const { venue, options } = await emptyVenue("manual", "2026-03-02 08:00");
    const sent = await crossbook(["send", "examples/opening-cross.csv", "--json", ...options]);
    expect(sent).toEqual(await crossbook(["run", "examples/opening-cross.csv", "--json"]));
    expect((await (await fetch(`${venue.url}/v1/clock`)).json()).now).toMatch(/^2026-03-02T09:30:00\.0+-/);

    const again = await crossbook(["send", "-", ...options], jsonLines([{ ...book, at: "09:00:00" }]));
    expect(again.stderr).toContain("the venue's clock shows 2026-03-02 09:30:00 and cannot go back");
  });

  it("takes the operator's key from a local venue's folder, and asks for one if it has none", async () => {
    const { venue, dataDirectory } = await emptyVenue("manual", "2026-03-02 10:00");
    const send = (...flags) => crossbook(["send", "-", "--json", "--url", venue.url, ...flags], jsonLines([book]));
    expect(eventsIn((await send("--as", "operator", "--data", dataDirectory)).stdout).at(-1).type).toBe("book");
    expect(await send()).toMatchObject({ status: 1, stderr: expect.stringContaining("--as operator") });
  });

  it("ignores `at` on any other clock, and says so once", async () => {
    const { options } = await emptyVenue("60x", "2026-03-03 11:00");
    const { status, stdout, stderr } = await crossbook(["send", "examples/first-trade.csv", "--json", ...options]);
    expect(status).toBe(0);
    expect(stderr).toMatch(/^crossbook: .*"at" is ignored.*\n$/);
    const trades = eventsIn(stdout).filter(({ type }) => type === "trade");
    expect(trades.map(({ time }) => time.slice(0, 10))).toEqual(["2026-03-03", "2026-03-03"]);
  });

  it("sends nothing of an unreadable file or with a wrong key, and keeps the date from batch to batch", async () => {
    const { venue, options } = await emptyVenue("manual", "2026-03-02 08:00");
    const file = jsonLines([...Array(2500).fill({ ...book, at: "10:00:00" }), { ...book, at: "11:00:00" }]);
    const unreadable = await crossbook(["send", "-", ...options], `${file}\n{`);
    expect(unreadable).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("line 2502") });
    const refused = await crossbook(["send", "-", "--url", venue.url, "--key", "wrong"], file);
    expect(refused).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("401") });

    const events = eventsIn(
      (await crossbook(["send", "-", "--json", "--date", "2026-03-04", ...options], file)).stdout,
    );
    expect(events[0]).toMatchObject({ type: "listed", seq: 1 });
    expect(events.filter(({ type }) => type === "book")).toHaveLength(2501);
    expect(events.at(-1).time).toMatch(/^2026-03-04T11:00:00/);
  });
});
