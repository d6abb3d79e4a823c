import { DAY, type Day } from "../../engine/time.ts";
import { parseDay } from "../../protocol/eastern.ts";
import { symbolField } from "../../protocol/fields.ts";
import { quoted, UnreadableFile } from "../input/errors.ts";
import type { Batches, Entry, ReadContext } from "../input/reader.ts";
import { parseSymbolList } from "../input/symbol-filter.ts";
import { formatCommandTime } from "../input/time-resolver.ts";
import { pluralize } from "../text/counts.ts";
import { ItchError } from "./codec.ts";
import { unframe } from "./framing.ts";
import type { ItchMessage } from "./messages.ts";
import { OpenOrders } from "./open-orders.ts";
import { StockReplay } from "./stock-replay.ts";

const MAX_SYMBOLS_IN_NOTICE = 5;

/** Finds values that decode correctly but are impossible in a real feed. */
function findProblem(message: ItchMessage): string | undefined {
  if (message.nanos >= DAY) return "its time is past the end of the day";
  if ("side" in message && !/^[BS]$/.test(message.side)) return `its side must be B or S, not ${quoted(message.side)}`;
  if ("reference" in message && "shares" in message && message.shares === 0) return "it has no shares";
  return undefined;
}

function skippedNotice(file: string, invalid: readonly string[]): string {
  const names = invalid.slice(0, MAX_SYMBOLS_IN_NOTICE).map(quoted).join(", ");
  const more = invalid.length > MAX_SYMBOLS_IN_NOTICE ? " and others" : "";
  return `${file}: skipped ${pluralize(invalid.length, "stock")} with no valid symbol: ${names}${more}`;
}

/** TotalView-ITCH 5.0 files. A message's number stands for its line. */
export async function* read({ source, symbols, notice, finding, ...context }: ReadContext): Batches<Entry> {
  const date = context.date ?? context.defaultDate;
  const selected = symbols === undefined ? undefined : parseSymbolList(symbols);
  const validity = new Map<string, boolean>();
  const isWanted = (stock: string): boolean => {
    if (selected?.has(stock) === false) return false;
    if (!validity.has(stock)) validity.set(stock, symbolField.safeParse(stock).success);
    return validity.get(stock) === true;
  };
  const orders = new OpenOrders();
  const replays = new Map<string, StockReplay>();
  let line = 0;
  function* entriesOf(messages: readonly ItchMessage[]): Iterable<Entry> {
    for (const message of messages) {
      line += 1;
      if ("stock" in message && !isWanted(message.stock)) continue;
      const problem = findProblem(message);
      if (problem !== undefined) throw new UnreadableFile(source.name, null, `message ${line}: ${problem}`);
      for (const change of orders.apply(message)) {
        const replay = replays.get(change.stock) ?? new StockReplay(change.stock, parseDay(date) as Day);
        replays.set(change.stock, replay);
        const at = `${date} ${formatCommandTime(message.nanos)}`;
        for (const command of replay.commandsFor(change, line, message.nanos))
          yield { line, command: { ...command, at } };
      }
    }
  }
  try {
    for await (const messages of unframe(source.bytes())) yield entriesOf(messages);
  } catch (error) {
    throw error instanceof ItchError ? new UnreadableFile(source.name, null, error.message) : error;
  }
  const invalid = [...validity].flatMap(([stock, isValid]) => (isValid ? [] : [stock]));
  if (invalid.length > 0) notice(skippedNotice(source.name, invalid));
  for (const replay of replays.values()) finding(replay.summary);
}
