import { type Command, InvalidArgumentError, Option } from "commander";
import type { LocalBook, PublicBreak, PublicTrade } from "../../client/index.ts";
import { groupDigits } from "../../formats/text/counts.ts";
import { clientOf, type RemoteOptions, remoteCommand } from "../remote/connection.ts";
import { bookLines, print, printJson } from "../remote/printing.ts";

const REDRAW_MILLIS = 100;
const TRADES_SHOWN = 5;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";

type BookOptions = RemoteOptions & { readonly levels: number; readonly at?: string };

function levelsOption(): Option {
  return new Option("--levels <count>", "how many prices on each side").default(10).argParser((text) => {
    if (!/^[1-9]\d{0,4}$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
    return Number(text);
  });
}

/** Runs until it is interrupted, or the venue refuses. On a terminal it redraws, and elsewhere it appends. */
async function watch(symbol: string, options: BookOptions): Promise<void> {
  const client = clientOf(options);
  await client.symbol(symbol);
  const stream = client.stream();
  const trades: (PublicTrade | PublicBreak)[] = [];
  let book: LocalBook | undefined;
  let shown = "";
  const timer = setInterval(() => {
    if (book === undefined) return;
    const [bids, asks] = [book.bids.slice(0, options.levels), book.asks.slice(0, options.levels)];
    const sales = trades.map(
      ({ type, time, quantity, price }) =>
        `${time.slice(11, 23)}  ${groupDigits(quantity)} @ ${price}${type === "tradeBroken" ? " broken" : ""}`,
    );
    const heading = stream.state === "open" ? symbol : `${symbol} (${stream.state})`;
    const lines = options.json
      ? [JSON.stringify({ bids, asks })]
      : [heading, ...bookLines(bids, asks, options.levels), "", ...sales];
    if (lines.join() === shown) return;
    shown = lines.join();
    if (process.stdout.isTTY && !options.json) process.stdout.write(CLEAR_SCREEN);
    print(lines);
  }, REDRAW_MILLIS);
  try {
    await new Promise<void>((resolve, reject) => {
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => resolve());
      process.stdout.once("error", () => resolve());
      const onBook = (latest: LocalBook): void => {
        book = latest;
      };
      stream.book(symbol, onBook, reject);
      stream.subscribe(
        { channel: "trades", symbol },
        { onMessage: (trade) => trades.unshift(trade) && trades.splice(TRADES_SHOWN) },
      );
    });
  } finally {
    clearInterval(timer);
    stream.close();
  }
}

export function addMarketData(program: Command): void {
  remoteCommand(program, "book <symbol>", "print a symbol's displayed book")
    .addOption(levelsOption())
    .option("--at <time>", "as it stood at a past time")
    .action(async (symbol: string, options: BookOptions) => {
      const { levels, at } = options;
      const depth = await clientOf(options).book(symbol.toUpperCase(), { levels, at });
      if (options.json) printJson(depth);
      else print(bookLines(depth.bids, depth.asks, levels));
    });

  remoteCommand(program, "watch <symbol>", "follow a symbol's book and trades")
    .addOption(levelsOption())
    .addOption(
      new Option("--stream-url <url>", "the venue's WebSocket address, if not --url with /v1/stream").env(
        "CROSSBOOK_STREAM_URL",
      ),
    )
    .action((symbol: string, options: BookOptions) => watch(symbol.toUpperCase(), options));
}
