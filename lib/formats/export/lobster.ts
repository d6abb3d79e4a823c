import { basename, dirname, join } from "node:path";
import { type Nanos, SECOND } from "../../engine/time.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { type BookChange, OpenOrders } from "../itch/open-orders.ts";
import { OrderBook } from "../itch/order-book.ts";
import { ItchDay } from "./itch-day.ts";
import { OutputFile } from "./output-file.ts";
import type { Writer, WriterOptions } from "./writer.ts";

const TYPES = { add: 1, reduce: 2, delete: 3, execute: 4, hiddenExecution: 5, cross: 6, halt: 7 };
const NO_ASK = { price: 9_999_999_999, quantity: 0 };
const NO_BID = { price: -9_999_999_999, quantity: 0 };

/** `A_message_10.csv` goes with `A_orderbook_10.csv`, and `day.csv.gz` with `day_orderbook.csv.gz`. */
export function orderBookPath(messagePath: string): string {
  const name = basename(messagePath);
  const renamed = name.replace(/message(?!.*message)/i, "orderbook");
  return join(dirname(messagePath), renamed === name ? name.replace(/(\.csv)?(\.gz)?$/i, "_orderbook$&") : renamed);
}

function messageRow({ kind, id, shares, price, side }: BookChange, nanos: Nanos): string {
  const time = `${Math.floor(nanos / SECOND)}.${String(nanos % SECOND).padStart(9, "0")}`;
  return `${time},${TYPES[kind]},${id},${shares},${price},${side === "buy" ? 1 : -1}\n`;
}

function bookRow(book: OrderBook, levels: number): string {
  const [asks, bids] = [book.depth("sell"), book.depth("buy")];
  const cells = Array.from({ length: levels }, (_, level) => {
    const [ask, bid] = [asks[level] ?? NO_ASK, bids[level] ?? NO_BID];
    return `${ask.price},${ask.quantity},${bid.price},${bid.quantity}`;
  });
  return `${cells.join(",")}\n`;
}

async function openBoth(out: string): Promise<[OutputFile, OutputFile]> {
  if (out === "-") throw new Error("a LOBSTER export is two files, so --out must name one");
  const messages = await OutputFile.open(out);
  try {
    return [messages, await OutputFile.open(orderBookPath(out))];
  } catch (error) {
    await messages.discard();
    throw error;
  }
}

/** A message file and its order book file. Like LOBSTER's own, they are made from the ITCH messages. */
export async function lobsterWriter({ out, levels = 10 }: WriterOptions): Promise<Writer> {
  const [messages, books] = await openBoth(out);
  const [day, orders, book] = [new ItchDay(), new OpenOrders(), new OrderBook()];
  let onlySymbol: string | undefined;
  const checkSingleSymbol = (events: readonly MarketEvent[]): readonly MarketEvent[] => {
    for (const { symbol } of events) {
      onlySymbol ??= symbol;
      if (symbol === onlySymbol) continue;
      throw new Error(
        `a LOBSTER file holds one symbol, and here are ${onlySymbol} and ${symbol}: choose with --symbols`,
      );
    }
    return events;
  };
  return {
    files: [messages, books],
    recordNoun: "row",
    applyEarlier: (events) => day.applyEarlier(checkSingleSymbol(events)),
    write(events) {
      for (const message of day.translate(checkSingleSymbol(events))) {
        for (const change of orders.apply(message)) {
          book.apply(change);
          messages.add(messageRow(change, message.nanos));
          books.add(bookRow(book, levels));
        }
      }
    },
  };
}
