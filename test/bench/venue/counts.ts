import { recover } from "../../../lib/core/journal/recover.ts";
import { Database } from "../../../lib/runtimes/local/sqlite/database.ts";
import { SqliteStore } from "../../../lib/runtimes/local/sqlite/store.ts";
import { CountedVenue } from "./counted-venue.ts";
import { figure, millisOf, percentile, table } from "./figures.ts";
import type { Usage } from "./meter.ts";
import { BATCH, SYMBOL } from "./orders.ts";

const SINGLES = 200;
const BATCHES = 15;
/** With these, over 100,000 orders rest. */
const BATCHES_OF_GROWTH = 100;
const COLUMNS: Record<keyof Usage, string> = {
  calls: "DynamoDB calls",
  readUnits: "Read units",
  writeUnits: "Write units",
  bytesWritten: "Bytes written",
  queueUnits: "SQS units sent",
  busEvents: "Bus events",
  millis: "ms",
};

async function repeat(times: number, work: () => Promise<void>): Promise<void> {
  for (let done = 0; done < times; done++) await work();
}

/** The median, which leaves out a batch that also writes a snapshot. */
async function matcherCalls(venue: CountedVenue): Promise<string[]> {
  const calls: number[] = [];
  await repeat(5, async () => void calls.push((await venue.count(() => venue.grow())).matcher.calls));
  const millis: number[] = [];
  await repeat(3, async () => void millis.push(await millisOf(() => recover(venue.services, SYMBOL))));
  const { engine } = await recover(venue.services, SYMBOL);
  return [figure(engine.save().orders.length), figure(percentile(calls, 50)), `${figure(percentile(millis, 50))} ms`];
}

function usageRows(sent: string, usage: Record<string, Usage>, orders: number): string[][] {
  return Object.entries(usage).map(([name, used]) => [
    sent,
    `\`${name}\``,
    ...Object.keys(COLUMNS).map((column) => figure((1_000 * used[column]) / orders)),
  ]);
}

export async function countTables(): Promise<string[]> {
  const database = Database.inMemory();
  try {
    const venue = new CountedVenue(new SqliteStore(database));
    await venue.initialize();
    await venue.order();
    const singly = await venue.count(() => repeat(SINGLES, () => venue.order()));
    const batched = await venue.count(() => repeat(BATCHES, () => venue.batch()));
    const small = await matcherCalls(venue);
    await repeat(BATCHES_OF_GROWTH, () => venue.grow());
    const large = await matcherCalls(venue);
    return [
      ...table(["Resting orders", "A warm matcher's DynamoDB calls for a batch", "Recovery"], [small, large]),
      ...table(
        ["1,000 orders", "Function", ...Object.values(COLUMNS)],
        [...usageRows("Singly", singly, SINGLES), ...usageRows("In a batch", batched, BATCHES * BATCH)],
      ),
    ];
  } finally {
    await database.close();
  }
}
