import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { fixTrader, ouchTrader } from "../../gateways/clients.ts";
import { EXECUTABLE } from "../../support/files.ts";
import { newFolder } from "../../support/folder.ts";
import { eventually, venueInChild, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const FREE_PORTS = ["--fix-port", "0", "--ouch-port", "0", "--itch-port", "0", "--mold-port", "0"];

function crossbook(...args) {
  const child = spawn(process.execPath, [EXECUTABLE, ...args], { env: {} });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  return { child, output, ended: once(child, "close").then(([status]) => ({ status, ...output })) };
}

function portsIn(stdout) {
  const rows = [...stdout.matchAll(/^ {2}(FIX|OUCH|ITCH) +127\.0\.0\.1:(\d+)$/gm)];
  return Object.fromEntries(rows.map(([, name, port]) => [name.toLowerCase(), Number(port)]));
}

it("runs for a venue, takes an account that is added meanwhile, and locks its folder", async () => {
  const venue = await venueOnDisk({ empty: false, start: "2026-03-02 10:00" });
  expect(venue.gateway).toBeUndefined();
  const data = ["--data", newFolder()];
  const flags = ["gateway", "--url", venue.url, ...FREE_PORTS];
  const gateway = crossbook(...flags, ...data);
  await eventually(() => expect(gateway.output.stdout).toContain("Ctrl-C"));
  const ports = portsIn(gateway.output.stdout);
  expect(Object.keys(ports)).toEqual(["fix", "ouch"]);
  expect(gateway.output.stderr).toContain("ITCH is off, as it needs an operator's key");

  const accounts = async (...args) => (await crossbook("gateway-accounts", ...args, ...data).ended).stdout;
  const added = await accounts("add", "desk1", "--key", venue.keys.members.ALFA, "--on-reprice", "cancel");
  expect(await accounts("list")).toBe("DESK1   onReprice=cancel\n");
  const seller = await ouchTrader(ports, "DESK1", { password: /password is (\w+)/.exec(added)[1] });
  seller.sell("S1", 100, "99.00", "ZVZZT");
  await eventually(() => expect(seller.messagesOf("E")).toHaveLength(1));
  expect(await accounts("remove", "DESK1")).toMatch(/^Removed DESK1/);

  const other = ["--data", newFolder()];
  for (const [more, cause] of [
    [data, /data folder .* is in use by another running gateway/],
    [[...other, "--ouch-port", `${ports.ouch}`], /OUCH on 127.0.0.1:\d+: the port is in use/],
    [[...other, "--tls-cert", venue.keysPath], /--tls-cert and --tls-key go together/],
  ]) {
    expect(await crossbook(...flags, ...more).ended).toMatchObject({ status: 1, stderr: expect.stringMatching(cause) });
  }
  gateway.child.kill("SIGTERM");
  expect((await gateway.ended).status).toBe(0);
});

it("is part of serve, which prints a QuickFIX configuration that logs on, and avoids a busy port", async () => {
  const busy = (await venueInProcess({ gateway: {} })).gateway.ports;
  const folder = newFolder();
  const flags = ["--clock", "manual", "--start", "2026-03-02 10:00"];
  const venue = await venueInChild(folder, [...flags, "--fix-port", `${busy.fix}`, "--mold-port", `${busy.mold}`]);
  const ports = portsIn(venue.output.stdout);
  expect(Object.keys(ports)).toEqual(["fix", "ouch", "itch"]);
  const path = /QuickFIX +(.*)/.exec(venue.output.stdout)[1];
  expect(path).toBe(join(folder, "gateway", "quickfix.cfg"));
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const settings = readFileSync(path, "utf8");
  expect(settings).toContain(`SocketConnectPort=${ports.fix}\n`);
  const [, user, password] = /SenderCompID=(\w+)\.(\w+)/.exec(settings);
  const buyer = await fixTrader(ports, user, { password });
  buyer.buy("B1", 100, "101.00", "ZVZZT");
  await eventually(() => expect(buyer.reports().at(-1)).toMatchObject({ 39: "2" }));
  expect(await venue.kill("SIGINT")).toBe(0);
  expect(venue.output.stdout + venue.output.stderr).not.toContain(password);
});
