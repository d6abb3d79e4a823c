import type { AlertWithEvents } from "../../features/surveillance/alert.ts";
import { trailRow } from "../../features/surveillance/audit-trail/trail-rows.ts";
import { tableLines } from "../remote/printing.ts";

export const TRAIL_COLUMNS = ["time", "line", "type", "order", "side", "shares", "price", "detail"];

export function alertLines(alert: AlertWithEvents, withEvents: boolean): string[] {
  const { time, symbol, alertId, kind, rule, mpids, firm, occurrence, frequent, summary, events } = alert;
  const notes = [
    mpids.join(" and "),
    firm && `firm ${firm}`,
    rule && `Rule ${rule}`,
    frequent && `frequent: ${occurrence} today`,
  ];
  const heading = [time.slice(0, 23).replace("T", " "), `${symbol} ${alertId}`, kind, notes.filter(Boolean).join(", ")];
  const columns = TRAIL_COLUMNS.filter((column) => column !== "line");
  const evidence = withEvents
    ? tableLines(
        events.map((event) => trailRow({ event })),
        columns,
      )
    : [];
  return [heading.join("  ").trimEnd(), ...[summary, ...evidence].map((line) => `  ${line}`)];
}
