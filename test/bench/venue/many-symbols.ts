import { figure, inNewFolder } from "./figures.ts";
import { ServerProcess } from "./server-process.ts";

const LISTED = 5_000;
const TRADING = 1_000;
const SYMBOLS_PER_REQUEST = 100;

const symbols = Array.from({ length: LISTED }, (_, index) => ({ symbol: `S${index}`, previousClose: "10.00" }));

/** Two resting orders, and two that meet in the cross. */
function ordersFor(symbol: string, onCross: "O" | "C") {
  const order = (name: string, terms: object) => ({ type: "order", symbol, clientOrderId: onCross + name, ...terms });
  return [
    order("bid", { mpid: "MAKR", side: "buy", quantity: 500, price: "9.98" }),
    order("ask", { mpid: "MAKR", side: "sell", quantity: 500, price: "10.02" }),
    order("buy", { mpid: "BUYR", side: "buy", quantity: 300, orderType: `MO${onCross}` }),
    order("sell", { mpid: "SELR", side: "sell", quantity: 200, orderType: `LO${onCross}`, price: "10.00" }),
  ];
}

/** The CPU time that it takes to move the clock through a cross's indicators and the cross, views and feeds included. */
async function crossMillis(venue: ServerProcess, onCross: "O" | "C", to: string): Promise<number> {
  for (let first = 0; first < TRADING; first += SYMBOLS_PER_REQUEST) {
    const commands = symbols
      .slice(first, first + SYMBOLS_PER_REQUEST)
      .flatMap(({ symbol }) => ordersFor(symbol, onCross));
    await venue.post("/v1/admin/commands?events=none", venue.operator, { commands });
  }
  await venue.idle();
  const before = await venue.usage();
  const move = () => venue.post("/v1/admin/clock?events=none", venue.operator, { to });
  // A slow venue answers 504 or 503, and goes on.
  await move().catch(() => {});
  await venue.idle();
  const millis = (await venue.usage()).cpuMillis - before.cpuMillis;
  const last = await (await fetch(`${venue.url}/v1/symbols/S${TRADING - 1}/trades`)).json();
  if (last.trades.at(-1)?.cross !== (onCross === "O" ? "open" : "close")) throw new Error("The cross has not run");
  return millis;
}

function measure(checkout: string): Promise<number[]> {
  return inNewFolder(async (dataDirectory) => {
    const venue = { symbols, clock: "manual", start: "2026-03-02 09:20" };
    const first = await ServerProcess.start(checkout, { dataDirectory, venue });
    const open = await crossMillis(first, "O", "09:30:01");
    const close = await crossMillis(first, "C", "16:00:01");
    const { peakMegabytes } = await first.usage();
    await first.stop();
    const second = await ServerProcess.start(checkout, { dataDirectory });
    await second.idle();
    const restart = await second.usage();
    await second.stop();
    return [open / 1_000, close / 1_000, restart.cpuMillis / 1_000, Math.max(peakMegabytes, restart.peakMegabytes)];
  });
}

/** A day of many symbols, beside that of another checkout if one is named. */
export async function manySymbolsRows(checkout: string, baseline: string | undefined): Promise<string[][]> {
  const [ours, theirs] = [await measure(checkout), baseline === undefined ? undefined : await measure(baseline)];
  const names = ["The open, CPU seconds", "The close, CPU seconds", "A restart, CPU seconds", "Peak memory, MB"];
  return names.map((name, index) => {
    const shown = (value: number) => figure(value, value < 100 ? 1 : 0);
    const compared = theirs ? [shown(theirs[index]), `${figure(theirs[index] / ours[index], 1)}×`] : ["", ""];
    return [name, shown(ours[index]), ...compared];
  });
}
