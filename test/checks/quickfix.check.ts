import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import { writeAccounts } from "../../lib/gateways/accounts/accounts-file.ts";
import { quickfixConfiguration } from "../../lib/gateways/fix/index.ts";
import { fieldsOf } from "../gateways/fix/client.ts";
import { breakOf, eventually, gatewayVenue, PASSWORD } from "../gateways/support.ts";
import { EXECUTABLE } from "../support/files.ts";
import { newFolder } from "../support/folder.ts";
import { orderOf } from "../support/venue.ts";

const DICTIONARY = join(import.meta.dirname, "../../../shared/specs/quickfix-FIX42.xml");
const SOURCE = join(import.meta.dirname, "quickfix/client.cpp");
const BUY = "21=1|55=ACME|54=1";

function start(program, flags, cwd?) {
  const child = spawn(program, flags, { cwd, stdio: ["pipe", "pipe", "inherit"] });
  const lines = [];
  createInterface(child.stdout).on("line", (line) => lines.push(line));
  const ended = once(child, "close");
  const kill = () => (child.kill("SIGKILL") ? ended : undefined);
  onTestFinished(kill);
  return { child, lines, ended, kill };
}

async function gatewayProcess(url, folder, port) {
  const flags = [
    "--url",
    url,
    "--data",
    folder,
    "--fix-port",
    String(port),
    "--ouch-port",
    "off",
    "--itch-port",
    "off",
  ];
  const gateway = start(process.execPath, [EXECUTABLE, "gateway", ...flags]);
  await eventually(() => expect(gateway.lines.join("\n")).toContain("Ctrl-C"));
  return { ...gateway, port: Number(/FIX +127\.0\.0\.1:(\d+)/.exec(gateway.lines.join("\n"))[1]) };
}

/** QuickFIX with the settings that we print, and a quicker reconnection. */
function quickfix(program, port, user) {
  const folder = newFolder();
  const settings = quickfixConfiguration({ host: "127.0.0.1", port, user, password: PASSWORD });
  writeFileSync(join(folder, "quickfix.cfg"), settings.replace(/ReconnectInterval=\d+/, "ReconnectInterval=1"));
  copyFileSync(DICTIONARY, join(folder, "FIX42.xml"));
  const { child, lines, ended } = start(program, ["quickfix.cfg"], folder);
  const messages = (way, fields = "") =>
    lines
      .filter((line) => line.startsWith(`${way} `))
      .map((line) => fieldsOf(line.slice(way.length + 1)))
      .filter((message) => Object.entries(fieldsOf(fields)).every(([tag, value]) => message[tag] === value));
  const until = (fields, count = 1) =>
    eventually(() =>
      expect(messages("got", fields).length, `${fields} in\n${lines.slice(-6).join("\n")}`).toBeGreaterThanOrEqual(
        count,
      ),
    );
  const send = (fields) => child.stdin.write(`${fields}\n`);
  return {
    messages,
    until,
    send,
    ask(fields, answer) {
      send(fields);
      return until(answer);
    },
    async finish() {
      child.stdin.end();
      await ended;
      for (const reject of ["35=3", "35=j"])
        expect([...messages("sent", reject), ...messages("got", reject)]).toEqual([]);
      const events = readFileSync(join(folder, `log/FIX.4.2-${user}.${PASSWORD}-INET.event.current.log`), "utf8");
      expect(events).not.toMatch(/rejected|invalid|too low/i);
      expect(events).toContain("Received logout response");
    },
  };
}

async function setUp(options) {
  const set = await gatewayVenue(options);
  const folder = newFolder();
  const program = join(folder, "client");
  execFileSync("g++", ["-std=c++14", "-w", SOURCE, "-o", program, "-lquickfix", "-lpthread"]);
  await writeAccounts(join(folder, "accounts.json"), set.file);
  const gateway = await gatewayProcess(set.venue.url, folder, 0);
  const restart = () => gatewayProcess(set.venue.url, folder, gateway.port);
  return { ...set, gateway, restart, connect: (user) => quickfix(program, gateway.port, user) };
}

it("gives QuickFIX each execution once, through the opening cross and two kills of the gateway", async () => {
  const accounts = { DROP: { mpid: "ALFA", dropCopy: true } };
  const { venue, clients, gateway, restart, connect } = await setUp({ start: "2026-03-02 09:20", accounts });
  const [trader, drop] = [connect("ALFA"), connect("DROP")];
  await Promise.all([trader.until("35=A"), drop.until("35=A")]);

  await trader.ask(`35=D|11=MOO|${BUY}|38=200|40=1|59=2`, "11=MOO|150=0");
  await trader.ask(`35=D|11=DAY|${BUY}|38=300|40=2|44=9.95`, "11=DAY|150=0");
  await trader.ask(`35=G|11=DAY2|41=DAY|${BUY}|38=400|40=2|44=10`, "11=DAY2|41=DAY|150=5");
  await venue.run(orderOf("BETA", "open", "sell", 300, "10.00", { orderType: "LOO" }));
  await venue.moveClock("09:30:01");
  await trader.until("11=MOO|150=2|32=200|31=10.00|9882=O");
  await trader.until("11=DAY2|150=1|32=100|151=300|9882=O");
  await trader.ask(`35=F|11=GONE|41=DAY2|${BUY}|38=400`, "11=GONE|41=DAY2|150=4|14=100");

  // It fills before, during and after each kill, and QuickFIX keeps an order that it could not send.
  await trader.ask(`35=D|11=BIG|${BUY}|38=4000|40=2|44=10`, "11=BIG|150=0");
  let sold = 0;
  const sell = async (times) => {
    for (let left = times; left > 0; left--) await venue.run(orderOf("BETA", `S${++sold}`, "sell", 100, "10.00"));
  };
  let running = gateway;
  for (const round of [1, 2]) {
    const seen = trader.messages("got", "11=BIG").length;
    const selling = sell(12);
    await trader.until("11=BIG", seen + 1);
    trader.send(`35=D|11=RACING${round}|${BUY}|38=100|40=2|44=9.5`);
    await running.kill();
    await selling;
    trader.send(`35=D|11=WAITING${round}|${BUY}|38=100|40=2|44=9.5`);
    await sell(4);
    [running] = await Promise.all([restart(), sell(4)]);
    await trader.until(`11=WAITING${round}|150=0`);
    await trader.until(`11=BIG|14=${sold * 100}`);
  }
  await Promise.all([trader.until("11=BIG|39=2|14=4000|151=0"), drop.until("11=BIG|39=2")]);
  await Promise.all([trader.finish(), drop.finish()]);

  const { executions } = await clients.ALFA.executions({ limit: 100 });
  expect(executions).toHaveLength(42);
  for (const client of [trader, drop]) {
    const reports = client.messages("got", "35=8");
    const fills = reports.filter((report) => report[32] !== "0").map((fill) => `${fill[17]} ${fill[32]} ${fill[31]}`);
    expect(fills.sort()).toEqual(
      executions.map(({ tradeId, quantity, price }) => `ACME-${tradeId}B ${quantity} ${price}`).sort(),
    );
    expect(new Set(reports.map((report) => report[17])).size).toBe(reports.length);
  }
  expect(trader.messages("got", "35=A")).toHaveLength(3);
  expect(trader.messages("got", "35=8|43=Y").length).toBeGreaterThan(0);
  expect([...trader.messages("got", "150=8"), ...trader.messages("got", "35=9")]).toEqual([]);
  expect((await clients.ALFA.orders({ status: "open" })).orders).toHaveLength(4);
});

it("sends every kind of report in a form that QuickFIX's dictionary allows", async () => {
  const accounts = { ALFA: { selfTrade: "decrement" }, DROP: { mpid: "ALFA", dropCopy: true } };
  const { venue, connect } = await setUp({ start: "2026-03-02 09:20", accounts });
  const [trader, drop] = [connect("ALFA"), connect("DROP")];
  await Promise.all([trader.until("35=A"), drop.until("35=A")]);
  const LIMIT = `${BUY}|38=300|40=2|44=10`;
  await trader.ask(`35=D|11=A|${LIMIT}|1=ACCT|47=P|109=ALFA|20107=7|20006=R`, "11=A|150=0");
  await venue.moveClock("09:29");
  await trader.ask(`35=G|11=B|41=A|${BUY}|38=400|40=2|44=10`, "11=B|150=E");
  await venue.moveClock("09:31");
  await trader.until("11=B|150=5");
  await trader.ask("35=D|11=C|21=1|55=ACME|54=5|114=N|38=100|40=2|44=10|59=A|18=f", "11=B|150=D|378=5");
  const trade = (await venue.run(orderOf("BETA", "S", "sell", 300, "10.00"))).find(({ type }) => type === "trade");
  await venue.run(breakOf(trade));
  await trader.until("20=1|19=ACME-1B");
  await venue.run({
    type: "awayQuote",
    symbol: "ACME",
    venue: "NYSE",
    bid: "9.90",
    bidSize: 100,
    ask: "10.00",
    askSize: 900,
  });
  await trader.ask(`35=D|11=D|${LIMIT}|76=SCAN`, "11=D|150=2|375=XNYS");
  await trader.ask(`35=D|11=E|${LIMIT}|59=7`, "11=E|150=0|9355=C");
  await trader.ask(`35=D|11=F|${BUY}|38=300|40=P|18=R B|211=-0.01`, "11=F|150=0|18=R B");
  await trader.ask(`35=D|11=G|${BUY}|38=1.5|40=z|47=?|59=Q|18=?`, "11=G|150=8");
  await trader.ask(`35=D|11=H|${BUY}|38=100|40=2|44=10.001`, "11=H|150=8");
  await trader.ask(`35=F|11=I|41=NONE|${BUY}`, "35=9|11=I");
  await drop.until("11=F|150=0");
  await Promise.all([trader.finish(), drop.finish()]);
});
