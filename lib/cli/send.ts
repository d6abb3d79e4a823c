import { type ClockReading, VenueClient, VenueRefusal } from "../client/index.ts";
import { isBefore } from "../engine/time.ts";
import { CommandFile } from "../formats/index.ts";
import type { Batches } from "../formats/input/reader.ts";
import { formatCommandInstant, type TimedEntry } from "../formats/input/time-resolver.ts";
import type { Command } from "../protocol/commands.ts";
import { parseInstant } from "../protocol/eastern.ts";
import type { MarketEvent } from "../protocol/events.ts";
import { ProgressBar } from "./progress.ts";
import { Report } from "./report.ts";
import type { RunOptions } from "./run.ts";
import { Output } from "./terminal.ts";
import { operatorKeyOf, type VenueOptions } from "./venue-options.ts";

export type SendOptions = RunOptions & VenueOptions;

/** Few enough that their events usually fit one answer. */
const COMMANDS_A_BATCH = 2_000;

async function* batchesOf(runs: Batches<TimedEntry>): AsyncGenerator<TimedEntry[]> {
  let batch: TimedEntry[] = [];
  for await (const entries of runs) {
    for (const entry of entries) {
      if (batch.push(entry) < COMMANDS_A_BATCH) continue;
      yield batch;
      batch = [];
    }
  }
  if (batch.length > 0) yield batch;
}

/** Gives each `at` its date, as a batch knows nothing of the one before. The first says if the clock cannot follow. */
function stamper(clock: ClockReading, warn: (message: string) => void): (entry: TimedEntry) => Command {
  const now = parseInstant(clock.now, 0);
  let first = true;
  return ({ command, at }) => {
    if (at === undefined) return command;
    if (first && clock.kind !== "manual") {
      warn(`the venue's clock is ${clock.kind}, not manual, so "at" is ignored: each command happens as it arrives`);
    } else if (first && now !== undefined && isBefore(at, now)) {
      const times = `the file begins at ${formatCommandInstant(at)}, but the venue's clock shows ${formatCommandInstant(now)}`;
      warn(`${times} and cannot go back: earlier commands happen at the clock's time`);
    }
    first = false;
    return { ...command, at: clock.kind === "manual" ? formatCommandInstant(at) : undefined };
  };
}

/** Says how far the file got, so that the rest can be sent. */
function interrupted(error: unknown, batch: readonly TimedEntry[], isFirst: boolean): Error {
  const from = batch[0]?.line;
  const before = isFirst ? "" : `The lines before ${from} have been run. `;
  const refused = error instanceof VenueRefusal && error.problem.status < 500 && error.problem.status !== 429;
  const doubt = `${before}Lines ${from} to ${batch.at(-1)?.line} may have been run, and nothing later was sent.`;
  const rest = refused ? `${before}Nothing ${isFirst ? "" : "else "}has been run.` : doubt;
  return new Error(`${(error as Error).message.replace(/\.$/, "")}. ${rest}`, { cause: error });
}

export async function send(path: string, options: SendOptions): Promise<void> {
  const client = new VenueClient({ url: options.url, key: operatorKeyOf(options) });
  const output = new Output(process.stdout);
  const report = new Report(output, options);
  const file = await CommandFile.open(path, options);
  const bar = new ProgressBar(file);
  try {
    const clock = await client.clock();
    if (typeof clock.now !== "string") throw new Error(`${options.url} does not answer as a venue does`);
    const today = clock.now.slice(0, 10);
    await file.check(today);
    const stamp = stamper(clock, bar.warn);
    let isFirst = true;
    // A reader who leaves early stops the printing, but never the sending.
    for await (const batch of batchesOf(
      file.read(today, { notice: bar.warn, finding: (text) => report.addFinding(text) }),
    )) {
      const events: MarketEvent[] = await client.runCommands(batch.map(stamp)).catch((error) => {
        throw interrupted(error, batch, isFirst);
      });
      isFirst = false;
      for (const { command, isOwn } of batch) if (isOwn) report.ownFills.watch(command);
      report.add(batch.length, events);
      await output.flush();
    }
    bar.stop();
    report.summarize();
  } finally {
    bar.stop();
    await file.close();
    await output.flush();
  }
}
