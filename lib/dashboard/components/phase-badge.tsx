import type { MarketRow } from "../../client/index.ts";
import { humanize } from "../format.ts";

const PHASES = {
  closed: ["Closed", "muted"],
  entryOnly: ["Order entry", "accent"],
  preMarket: ["Pre-market", "accent"],
  marketHours: ["Open", "buy"],
  postMarket: ["Post-market", "accent"],
} as const;

export function PhaseBadge({ phase, halted, reason }: Pick<MarketRow, "phase" | "halted" | "reason">) {
  const [title, tone] = halted ? [reason ? `Halted · ${humanize(reason)}` : "Halted", "sell"] : PHASES[phase];
  return <span class={`phase badge ${tone}`}>{title}</span>;
}
