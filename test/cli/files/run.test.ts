import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { EventTable } from "../../../lib/cli/output/event-table.ts";
import { crossbook, EXECUTABLE, eventsIn, fileOf, jsonLines } from "../../support/files.ts";

const book = { type: "book", symbol: "ABCD" };
const order = { type: "order", symbol: "ABCD", mpid: "BUYR", clientOrderId: "1", side: "buy", quantity: 1, price: 1 };

describe("crossbook run", () => {
  it.each(readdirSync("examples").filter((name) => /\.(csv|jsonl)$/.test(name)))("trades in %s", async (name) => {
    const { status, stdout, stderr } = await crossbook(["run", `examples/${name}`, "--json"]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(eventsIn(stdout).some(({ type }) => type === "trade" || type === "awayFill")).toBe(true);
  });

  it("prints a table and a summary", async () => {
    const lines = (await crossbook(["run", "examples/first-trade.csv", "--date", "2026-07-01"])).stdout.split("\n");
    expect(lines[0]).toBe("2026-07-01, Eastern time");
    expect(lines).toContain(
      "10:00:02.000  ABCD    trade      BUYR b1           buy         300     20.05    from SELR s1",
    );
    expect(lines.at(-2)).toBe("3 commands, 2 trades of 400 shares, 0 rejections.");
  });

  it("shows a rejection with its rule, and succeeds", async () => {
    const { status, stdout } = await crossbook(["run", "-"], jsonLines([{ ...order, price: "1.001" }]));
    expect(status).toBe(0);
    expect(stdout).toMatch(/rejected +BUYR 1 +order: .*increment.*4701\(k\)/);
  });

  it("prints what came before an unreadable line, and fails", async () => {
    const { status, stdout, stderr } = await crossbook(["run", "-", "--json"], jsonLines([book, { ...order, qty: 1 }]));
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: "crossbook: standard input, line 2: qty is not a known field\n",
    });
    expect(eventsIn(stdout).at(-1).type).toBe("book");
  });

  it("says that a file is missing", async () => {
    const stderr = "crossbook: none.csv: there is no such file\n";
    expect(await crossbook(["run", "none.csv"])).toEqual({ status: 1, stdout: "", stderr });
  });

  it("reads gzipped LOBSTER from a pipe, and keeps the count out of the JSON", async () => {
    const messages = gzipSync("34200,1,7,100,200000,1\n34201,4,7,100,200000,1\n");
    const { stdout, stderr } = await crossbook(["run", "-", "--json", "--symbol", "ABCD"], messages);
    expect(eventsIn(stdout).find(({ type }) => type === "trade")).toMatchObject({
      symbol: "ABCD",
      buy: { clientOrderId: "7" },
    });
    expect(stderr).toMatch(/^Repeated 1 of Nasdaq's 1 visible execution/);
  });

  it("ends quietly when its output is closed", async () => {
    const child = spawn(process.execPath, [EXECUTABLE, "run", fileOf("a.jsonl", jsonLines(Array(50_000).fill(book)))]);
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
  });

  it("lets no text of the file control the terminal", async () => {
    const halt = { type: "halt", symbol: "ABCD", reason: "a\x1b[2J\u009b\n\u202eb" };
    expect((await crossbook(["run", "-"], jsonLines([halt]))).stdout).toContain("a\\u001b[2J\\u009b\\u000a\\u202eb");
    expect(eventsIn((await crossbook(["run", "-", "--json"], jsonLines([halt]))).stdout).at(-1).reason).toBe(
      halt.reason,
    );
  });
});

it("shows every field of an event that the table does not know", () => {
  const event = { type: "novel", symbol: "ABCD", seq: 1, time: "2026-03-02T10:00:00.000000000-05:00", lower: "19.00" };
  expect(new EventTable().linesOf({ ...event, message: "moved", rule: "4120" }).at(-1)).toMatch(
    /novel +lower 19.00, moved \(Rule 4120\)$/,
  );
});
