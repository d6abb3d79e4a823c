import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { Server } from "node:net";
import { promisify } from "node:util";
import { expect, it, onTestFinished, vi } from "vitest";
import { startVenue } from "../../../lib/runtimes/local/index.ts";
import { newFolder } from "../../support/folder.ts";
import { eventually, spawnServe, venueInProcess } from "../../support/venue.ts";

async function statusFor(url, headers) {
  const [response] = await once(request(`${url}/v1/health`, { headers }).end(), "response");
  return response.resume().statusCode;
}

it("starts with no options, as a demo in memory on a free port", async () => {
  const [venue, other] = await Promise.all([startVenue(), startVenue()]);
  onTestFinished(() => Promise.all([venue.stop(), other.stop()]));
  expect(venue).toMatchObject({ isNew: true, keysPath: "", url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/) });
  const body = JSON.stringify({ symbol: "ZVZZT", clientOrderId: "1", side: "buy", quantity: 100, price: "100.05" });
  const enter = ({ url }) =>
    fetch(`${url}/v1/orders`, {
      method: "POST",
      headers: { authorization: `Bearer ${venue.keys.members.ALFA}` },
      body,
    });
  expect((await (await enter(venue)).json()).order.status).toBe("filled");
  expect((await enter(other)).status).toBe(401);
});

it("loads neither the AWS SDK nor LevelDB", async () => {
  const script = `
    import { createRequire } from "node:module";
    const { startVenue } = await import("crossbook/local");
    await (await startVenue({ dataDirectory: process.argv[1], gateway: {} })).stop();
    console.log(Object.keys(createRequire(import.meta.url).cache).join("\\n"));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script, newFolder()]);
  expect(stdout).toContain("libsql");
  expect(stdout).not.toMatch(/@aws-|@smithy|aws-cdk|dynalite|classic-level/);
});

it("prints one line of JSON once it is ready, and leaves no file behind in memory", async () => {
  const temporary = newFolder();
  const { output, kill } = spawnServe(["--memory", "--json", "--port", "0", "--no-bots"], { TMPDIR: temporary });
  await eventually(() => expect(output.stdout + output.stderr).toContain("\n"));
  const ready = JSON.parse(output.stdout);
  const [port, key] = [expect.any(Number), expect.stringMatching(/^cb_/)];
  expect(ready).toMatchObject({
    url: `http://127.0.0.1:${ready.ports.http}`,
    streamUrl: `ws://127.0.0.1:${ready.ports.http}/v1/stream`,
    ports: { fix: port, ouch: port, itch: port, mold: port },
    keys: { operator: key, members: { ALFA: key } },
    keysPath: null,
  });
  expect([await statusFor(ready.url), existsSync(ready.accountsPath)]).toEqual([200, true]);
  expect([await kill("SIGTERM"), output.stderr, output.stdout.split("\n").length]).toEqual([0, "", 2]);
  expect(readdirSync(temporary)).toEqual([]);
});

it("warns when it listens beyond loopback, and still checks Host and Origin", async () => {
  // The test itself stays on loopback.
  const { listen } = Server.prototype;
  const spy = vi.spyOn(Server.prototype, "listen").mockImplementation(function (port) {
    return listen.call(this, port, "127.0.0.1");
  });
  onTestFinished(() => spy.mockRestore());
  const { url, logs } = await venueInProcess({ host: "0.0.0.0", allowedHosts: ["Venue"] });
  expect(spy).toHaveBeenCalledWith(0, "0.0.0.0");
  expect([url, logs]).toEqual([
    expect.stringContaining("//127.0.0.1:"),
    [expect.stringMatching(/listening on 0.0.0.0.*clear text/)],
  ]);
  const cases = [
    [{ host: "localhost:8080" }, 200],
    [{ host: "venue:4757" }, 200],
    [{ host: "venue:4757", origin: "http://venue:4757" }, 200],
    [{ host: "venue:4757", origin: "http://other.example" }, 403],
    [{ host: "other.example" }, 403],
    [{ host: "0.0.0.0:4757" }, 403],
  ];
  for (const [headers, status] of cases) expect(await statusFor(url, headers), JSON.stringify(headers)).toBe(status);
});
