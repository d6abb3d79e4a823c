import { type ClockReading, VenueClient, VenueRefusal } from "../../client/index.ts";
import { isBefore } from "../../engine/time.ts";
import type { Batches } from "../../formats/input/reader.ts";
import { formatCommandInstant, type TimedEntry } from "../../formats/input/time-resolver.ts";
import type { Command } from "../../protocol/commands.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { requireOperatorKey, type VenueFlags } from "../options/venue-options.ts";
import { type ReportOptions, withReport } from "./report.ts";

export type SendOptions = ReportOptions & VenueFlags;

/** Few enough that their events usually fit one answer. */
const COMMANDS_PER_BATCH = 2_000;

async function* batchesOf(chunks: Batches<TimedEntry>): AsyncGenerator<TimedEntry[]> {
  let batch: TimedEntry[] = [];
  for await (const entries of chunks) {
    for (const entry of entries) {
      if (batch.push(entry) < COMMANDS_PER_BATCH) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

/** Adds the date to each `at`, as batches share no state. Warns once if the venue's clock cannot follow the file. */
function createTimeStamper(clock: ClockReading, warn: (message: string) => void): (entry: TimedEntry) => Command {
  const now = parseInstant(clock.now, 0);
  let isFirst = true;
  return ({ command, at }) => {
    if (at === undefined) return command;
    if (isFirst && clock.kind !== "manual") {
      warn(`the venue's clock is ${clock.kind}, not manual, so "at" is ignored: each command happens as it arrives`);
    } else if (isFirst && now !== undefined && isBefore(at, now)) {
      const times = `the file begins at ${formatCommandInstant(at)}, but the venue's clock shows ${formatCommandInstant(now)}`;
      warn(`${times} and cannot go back: earlier commands happen at the clock's time`);
    }
    isFirst = false;
    return { ...command, at: clock.kind === "manual" ? formatCommandInstant(at) : undefined };
  };
}

/** Says how far the file got, so that the rest can be sent. */
function sendError(error: unknown, batch: readonly TimedEntry[], isFirst: boolean): Error {
  const from = batch[0]?.line;
  const before = isFirst ? "" : `The lines before ${from} have been run. `;
  const refused = error instanceof VenueRefusal && error.problem.status < 500 && error.problem.status !== 429;
  const uncertain = `${before}Lines ${from} to ${batch.at(-1)?.line} may have been run, and nothing later was sent.`;
  const rest = refused ? `${before}Nothing ${isFirst ? "" : "else "}has been run.` : uncertain;
  return new Error(`${(error as Error).message.replace(/\.$/, "")}. ${rest}`, { cause: error });
}

export async function send(path: string, options: SendOptions): Promise<void> {
  const client = new VenueClient({ url: options.url, key: requireOperatorKey(options) });
  await withReport(path, options, async (file, report) => {
    const { output, reporter } = report;
    const clock = await client.clock();
    if (typeof clock.now !== "string") throw new Error(`${options.url} does not answer as a venue does`);
    const today = clock.now.slice(0, 10);
    await file.check(today);
    const stamp = createTimeStamper(clock, reporter.notice);
    let isFirst = true;
    // Closed output, as after `| head`, stops the printing but not the sending.
    for await (const batch of batchesOf(file.read(today, reporter))) {
      const events: MarketEvent[] = await client.runCommands(batch.map(stamp)).catch((error) => {
        throw sendError(error, batch, isFirst);
      });
      isFirst = false;
      for (const { command, isOwn } of batch) if (isOwn) report.ownFills.watch(command);
      report.add(batch.length, events);
      await output.flush();
    }
    report.summarize();
  });
}
