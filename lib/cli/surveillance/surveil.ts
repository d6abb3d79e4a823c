import { type AlertKind, alertWithEvents, type Firms } from "../../features/surveillance/alert.ts";
import { MarketWatch } from "../../features/surveillance/market-watch.ts";
import type { ReadOptions } from "../../formats/input/reader.ts";
import { toEngineEvent } from "../../formats/itch/engine-event.ts";
import { groupDigits } from "../../formats/text/counts.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { DEFAULT_DATE, Exchange } from "../../protocol/exchange.ts";
import { readWithProgress } from "../files/progress.ts";
import { Output } from "../output/terminal.ts";
import { alertLines } from "./alert-lines.ts";

export interface SurveilOptions extends ReadOptions {
  readonly json?: boolean;
  readonly evidence?: boolean;
  readonly firm?: Firms;
}

function* eventsOf(exchange: Exchange, entries: Iterable<{ readonly command: Command }>): Generator<MarketEvent> {
  for (const { command } of entries) yield* exchange.applyValid(command);
}

function summaryOf(events: number, counts: ReadonlyMap<AlertKind, number>): string {
  const kinds = [...counts].map(([kind, count]) => `${groupDigits(count)} ${kind}`);
  return `Alerts in ${groupDigits(events)} events: ${kinds.join(", ") || "none"}.`;
}

export async function surveil(path: string, options: SurveilOptions): Promise<void> {
  const date = options.date ?? DEFAULT_DATE;
  const exchange = new Exchange({ date });
  const watches = new Map<string, MarketWatch>();
  const counts = new Map<AlertKind, number>();
  let events = 0;
  const output = new Output(process.stdout);
  await readWithProgress(path, options, async (file, bar) => {
    for await (const entries of file.read(date, { notice: bar.warn, finding: bar.warn })) {
      for (const event of eventsOf(exchange, entries)) {
        const watch = watches.get(event.symbol) ?? new MarketWatch(options.firm);
        watches.set(event.symbol, watch);
        events++;
        for (const alert of watch.apply(toEngineEvent(event)).map(alertWithEvents)) {
          counts.set(alert.kind, (counts.get(alert.kind) ?? 0) + 1);
          const lines = options.json ? [JSON.stringify(alert)] : alertLines(alert, options.evidence === true);
          for (const line of lines) output.line(line);
        }
      }
      await output.flush();
      if (output.closed) return;
    }
    if (!options.json) output.line(summaryOf(events, counts));
  }).finally(() => output.flush());
}
