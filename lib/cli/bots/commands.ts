import { type Command, InvalidArgumentError, Option } from "commander";
import { warn } from "../../core/platform/printable.ts";
import { requireOperatorKey, type VenueFlags, withVenueOptions } from "../options/venue-options.ts";
import { waitForStopSignal } from "../output/terminal.ts";

interface BotsFlags extends VenueFlags {
  readonly seed?: number;
  readonly symbols?: string[];
}

function parseSeed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function parseSymbols(text: string): string[] {
  const symbols = text.split(",").map((symbol) => symbol.trim());
  if (symbols.includes("")) throw new InvalidArgumentError("It must be symbols with commas between them.");
  return [...new Set(symbols)];
}

export function seedOption(): Option {
  return new Option("--seed <number>", "seeds the bots' random choices (default: 1)").argParser(parseSeed);
}

async function runBots(options: BotsFlags): Promise<void> {
  const [{ VenueClient }, { startBots }] = await Promise.all([
    import("../../client/index.ts"),
    import("../../client/demo/index.ts"),
  ]);
  const client = new VenueClient({ url: options.url, key: requireOperatorKey(options), attempts: 3 });
  if ((await client.me()).role !== "operator")
    throw new Error("the bots need an operator's key, and this is a member's");
  const { symbols: rows } = await client.market(options.symbols);
  const priced = rows.filter(({ previousClose, lastSale }) => previousClose ?? lastSale).map(({ symbol }) => symbol);
  if (priced.length === 0) throw new Error("the bots need a symbol with a previous close or a last sale");
  const stopRequested = waitForStopSignal();
  const bots = await startBots(client, { seed: options.seed, symbols: options.symbols, log: warn });
  console.log(
    `The bots trade ${priced.join(" ")} while the venue is open. Ctrl-C cancels their orders and stops them.`,
  );
  await Promise.race([stopRequested, bots.ended]);
  await bots.stop();
}

export function addBots(program: Command): void {
  const command = program.command("bots").description("run the demo's bots and other markets against a venue");
  withVenueOptions(command, "an operator's key")
    .option("--symbols <A,B>", "the symbols to trade (default: the venue's first 50)", parseSymbols)
    .addOption(seedOption())
    .action(runBots);
}
