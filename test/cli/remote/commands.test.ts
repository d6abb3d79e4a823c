import { execFile, spawn } from "node:child_process";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { EXECUTABLE } from "../../support/files.ts";
import { eventually, LIST_ACME, venueOnDisk } from "../../support/venue.ts";

it("trades, watches and operates from the command line", async () => {
  const venue = await venueOnDisk({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  const env = { ...process.env, CROSSBOOK_URL: venue.url };
  const crossbook = (line) =>
    promisify(execFile)(process.execPath, [EXECUTABLE, ...line.split(" ")], { env }).then(
      ({ stdout }) => stdout,
      ({ stderr }) => stderr,
    );
  const admin = (line) => crossbook(`admin ${line} --as operator --data ${venue.dataDirectory}`);
  env.CROSSBOOK_KEY = (await admin("add-member ALFA orderEntry")).trim();
  const watcher = spawn(process.execPath, [EXECUTABLE, "watch", "acme"], { env });
  onTestFinished(() => watcher.kill());
  let watched = "";
  watcher.stdout.on("data", (text) => (watched += text));

  expect(await crossbook("buy acme 300 9.99 clientOrderId=first")).toMatch(/accepted +ALFA first +buy +300 +9.99/);
  expect(await crossbook("replace ACME first price=10.00")).toMatch(/replaced/);
  expect(await admin("do order ACME mpid=BETA clientOrderId=s side=sell quantity=100 price=10")).toMatch(/trade/);
  expect(await crossbook("sell ACME 50 market")).toMatch(/trade +ALFA \w+ +sell +50 +10.00/);
  expect(await crossbook("orders")).toMatch(/ACME +first +buy +limit +10.00 +150 +150 +10.00 +partiallyFilled/);
  await eventually(() => expect(watched).toMatch(/150 +10.00/));
  expect(await crossbook("buy ACME 100 10.001")).toMatch(/not a multiple of the increment, 0.01 \(4701\(k\)\)/);
  expect(await crossbook("buy ACME 100 10 colour=red")).toBe("crossbook: colour is not a field of order\n");
  expect(await admin("do halt ACME reason=news")).toMatch(/halted, news, T1/);
  expect(await crossbook("cancel --all")).toMatch(/cancelled +ALFA first +150/);
});
