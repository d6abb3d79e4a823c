import { expect, it } from "vitest";
import { writeSnapshot } from "../../../lib/core/journal/book-snapshot.ts";
import { latestSnapshotAt } from "../../../lib/core/journal/book-snapshot-at.ts";
import { recover } from "../../../lib/core/journal/recover.ts";
import { readDepth } from "../../../lib/features/market-data/queries/read-market.ts";
import { readPastDepth } from "../../../lib/features/market-data/queries/read-past-depth.ts";
import { at, usePipeline } from "../../support/pipeline.ts";
import { orderFlow } from "../../support/streams.ts";

const pipeline = usePipeline();

it("gives the book as it was displayed at each instant, from the nearest snapshot", async () => {
  const { services } = pipeline;
  const flow = orderFlow(480);
  const shown = [];
  for (let minute = 0; minute < 12; minute++) {
    await pipeline.ask(flow.splice(0, 40).map((command) => ({ ...command, at: at(10, minute) })));
    const { bids, asks } = await readDepth(services, "AAPL");
    shown.push({ bids, asks });
    if (minute % 3 === 1) await writeSnapshot(services, await recover(services, "AAPL"));
  }
  expect(await readPastDepth(services, "AAPL", at(9))).toMatchObject({ bids: [], asks: [] });
  for (const [minute, book] of shown.entries()) {
    expect(await readPastDepth(services, "AAPL", at(10, minute))).toMatchObject(book);
    const nearest = [4, 7, 10].findLast((taken) => taken <= minute);
    expect((await latestSnapshotAt(services, "AAPL", at(10, minute)))?.state.now).toEqual(nearest && at(10, nearest));
  }
});
