import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { EXECUTABLE } from "../../support/files.ts";
import { LIST_ACME, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const QUIET_SUCCESS = { status: 0, stderr: "" };

/** Runs the executable with pipes that are closed before it prints, or with standard output going to `stdout`. */
async function crossbook(args, { closed = ["stdout"], stdout = "pipe" } = {}) {
  const child = spawn(process.execPath, [EXECUTABLE, ...args], { stdio: ["ignore", stdout, "pipe"] });
  for (const name of closed) child[name].destroy();
  const [stderr, [status]] = await Promise.all([
    closed.includes("stderr") ? "" : text(child.stderr),
    once(child, "close"),
  ]);
  return { status, stderr };
}

async function stoppedVenueFolder() {
  const venue = await venueOnDisk({ start: "2026-03-02 10:00" });
  for (const symbol of ["AAAA", "BBBB", "CCCC"]) await venue.run({ ...LIST_ACME, symbol });
  await venue.stop();
  return venue.dataDirectory;
}

it.each(["audit", "rebuild"])("%s ends quietly when its output is closed", async (command) => {
  expect(await crossbook([command, "--data", await stoppedVenueFolder()])).toEqual(QUIET_SUCCESS);
});

it("audit still reports a fault in its exit status when both outputs are closed", async () => {
  const folder = await stoppedVenueFolder();
  writeFileSync(join(folder, "keys.json"), "{");
  expect((await crossbook(["audit", "--data", folder], { closed: ["stdout", "stderr"] })).status).toBe(2);
});

it("a command for a running venue ends quietly when its output is closed", async () => {
  const { url, keys } = await venueInProcess({ start: "2026-03-02 10:00" });
  const list = ["admin", "do", "list", "ACME", "--url", url, "--key", keys.operator];
  expect(await crossbook(list)).toEqual(QUIET_SUCCESS);
  expect(await crossbook(["watch", "ACME", "--url", url])).toEqual(QUIET_SUCCESS);
});

it.skipIf(!existsSync("/dev/full"))("a full disk is reported once, and fails the command", async () => {
  const stdout = openSync("/dev/full", "w");
  onTestFinished(() => closeSync(stdout));
  const failure = { status: 1, stderr: expect.stringMatching(/^crossbook: cannot write: ENOSPC.*\n$/) };
  expect(await crossbook(["audit", "--data", await stoppedVenueFolder()], { closed: [], stdout })).toEqual(failure);
  expect(await crossbook(["run", "examples/first-trade.csv"], { closed: [], stdout })).toEqual(failure);
});
