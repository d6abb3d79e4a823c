import { basename } from "node:path";
import type { Day } from "../../engine/time.ts";
import { parseDay } from "../../protocol/eastern.ts";
import { symbolField } from "../../protocol/fields.ts";
import { quoted, UnreadableFile } from "../input/errors.ts";
import type { Batches, Entry, ReadContext } from "../input/reader.ts";
import { formatCommandTime } from "../input/time-resolver.ts";
import { groupDigits, pluralize } from "../text/counts.ts";
import { type Depth, readDepths } from "./depth.ts";
import { scanFile } from "./file-scan.ts";
import { readMessages } from "./messages.ts";
import { Replay } from "./replay.ts";
import { INCOMING_MPID } from "./replay-book.ts";

const FILE_NAME = /^([^_]+)_(\d{4}-\d{2}-\d{2})[_.]/;
const UNNAMED_SYMBOL = "LOBSTER";

/** The options take precedence over the file's name. */
function symbolAndDate(context: ReadContext): { symbol: string; date: string } {
  const { source, notice } = context;
  const [, named, dated] = FILE_NAME.exec(basename(source.name)) ?? [];
  const symbol = (context.symbol ?? named)?.toUpperCase();
  const date = context.date ?? dated ?? context.defaultDate;
  if (symbol === undefined)
    notice(`${source.name} has no symbol in its name: it is ${UNNAMED_SYMBOL}, or give --symbol`);
  else if (!symbolField.safeParse(symbol).success) {
    throw new UnreadableFile(source.name, null, `${quoted(symbol)} is no symbol: give one with --symbol`);
  }
  if (parseDay(date) === undefined) throw new UnreadableFile(source.name, null, `${date} is no date: give --date`);
  return { symbol: symbol ?? UNNAMED_SYMBOL, date };
}

function reportCounts({ counts }: Replay, { finding }: ReadContext): void {
  const { executions, repeated, missingAdds, missingDeletes, skipped } = counts;
  const others = groupDigits(executions - repeated);
  finding(
    `Repeated ${groupDigits(repeated)} of Nasdaq's ${pluralize(executions, "visible execution")}; ${others} differed.`,
  );
  finding(
    `Entered ${pluralize(missingAdds, "order")} with no add message, cancelled ${groupDigits(missingDeletes)} with no ` +
      `delete message, and skipped ${pluralize(skipped, "hidden or cross execution")}.`,
  );
}

/** LOBSTER message files. They are read twice: first for what they leave out, and then for the commands. */
export async function* read(context: ReadContext): Batches<Entry> {
  const { source, orderbook, encoding } = context;
  const { symbol, date } = symbolAndDate(context);
  await source.makeRereadable();
  const scan = await scanFile(readMessages(source, encoding));
  if (scan.messages === 0) throw new UnreadableFile(source.name, null, "there is no LOBSTER message in it");
  const replay = new Replay(symbol, parseDay(date) as Day, scan);
  const depths = orderbook && readDepths(orderbook, encoding);
  const rowCountError = (rows: string) =>
    new UnreadableFile(orderbook?.name ?? "", null, `it has ${rows} than the ${pluralize(scan.messages, "message")}`);
  let prefix = `${date} `;
  for await (const messages of readMessages(source, encoding)) {
    const entries: Entry[] = [];
    for (const message of messages) {
      const depth: Depth | undefined = depths && (await depths.next()).value;
      if (depths && !depth) throw rowCountError("fewer rows");
      for (const command of replay.commandsFor(message, depth)) {
        const executes = command.type === "order" && command.mpid === INCOMING_MPID ? String(message.id) : undefined;
        entries.push({
          line: message.line,
          command: { ...command, at: prefix + formatCommandTime(message.nanos) },
          executes,
        });
        prefix = "";
      }
    }
    yield entries;
  }
  if (depths && !(await depths.next()).done) throw rowCountError("more rows");
  reportCounts(replay, context);
}
