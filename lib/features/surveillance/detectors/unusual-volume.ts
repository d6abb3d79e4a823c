import type { EngineEvent, TradeEvent } from "../../../engine/events.ts";
import { type Day, formatTimeOfDay, MINUTE } from "../../../engine/time.ts";
import type { Shares } from "../../../engine/units.ts";
import { groupDigits } from "../../../formats/text/counts.ts";
import type { Finding } from "../alert.ts";
import { UNUSUAL_VOLUME } from "./thresholds.ts";

/** Minutes count from midnight. */
interface DayVolume {
  readonly day: Day;
  readonly firstMinute: number;
  /** The shares of each minute from the first. */
  readonly shares: Shares[];
  /** The last minute's largest trades. */
  largest: TradeEvent[];
  quietUntil: number;
}

export interface VolumeState {
  today: DayVolume | null;
}

/** A minute of continuous trading in market hours, with many times the shares of the minutes before it. */
export function detectUnusualVolume(state: VolumeState, event: EngineEvent): Finding | undefined {
  if (event.type !== "trade" || event.cross !== null || event.modifier !== null) return undefined;
  const minute = Math.floor(event.at.nanos / MINUTE);
  if (state.today?.day !== event.at.day) {
    state.today = { day: event.at.day, firstMinute: minute, shares: [], largest: [], quietUntil: 0 };
  }
  const { today } = state;
  const traded = addTrade(today, minute, event);
  const { minShares, averagedMinutes, minAveragedMinutes, multiple, quietMinutes } = UNUSUAL_VOLUME;
  if (traded < minShares || minute < today.quietUntil) return undefined;
  const before = today.shares.slice(-1 - averagedMinutes, -1);
  const sum = before.reduce((total, shares) => total + shares, 0);
  if (before.length < minAveragedMinutes || traded * before.length < multiple * sum) return undefined;
  today.quietUntil = minute + 1 + quietMinutes;
  const summary =
    `${groupDigits(traded)} shares traded in the minute from ${formatTimeOfDay(minute * MINUTE).slice(0, 5)}, ` +
    `against ${groupDigits(Math.round(sum / before.length))} a minute in the ${before.length} before`;
  return { kind: "unusualVolume", rule: null, mpids: [], summary, events: [...today.largest, event] };
}

/** Adds the trade to its minute, and returns that minute's shares so far. */
function addTrade(today: DayVolume, minute: number, trade: TradeEvent): Shares {
  const index = minute - today.firstMinute;
  if (today.shares.length <= index) today.largest = [];
  while (today.shares.length <= index) today.shares.push(0);
  const traded = (today.shares[index] ?? 0) + trade.quantity;
  today.shares[index] = traded;
  today.largest = [...today.largest, trade]
    .sort((a, b) => b.quantity - a.quantity)
    .slice(0, UNUSUAL_VOLUME.tradesShown);
  return traded;
}
