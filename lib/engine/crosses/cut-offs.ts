import { because } from "../cause.ts";
import type { Cause } from "../events.ts";
import { pausedCloseVerdict } from "../halts/refusals.ts";
import type { Market } from "../market.ts";
import { onCrossTypeOf } from "../orders/attributes/cross-flag.ts";
import type { Order } from "../orders/order.ts";
import type { Change, CutOffs } from "../rulebooks/rulebook.ts";
import { hoursToday } from "../schedule/hours.ts";
import { formatTimeOfDay, type Nanos } from "../time.ts";

const NO_CLOSING_CROSS = because("contingency", "4754(b)(7)", "there will be no closing cross today");

interface CutOffTimes {
  readonly title: string;
  readonly cutOffs: CutOffs;
  isPast(cutOff: Nanos): boolean;
  clockTime(cutOff: Nanos): string;
}

function cutOffTimesFor(market: Market, order: Order): CutOffTimes | undefined {
  const type = onCrossTypeOf(order);
  const cutOffs = type && market.rules.cutOffs[type.name];
  if (!cutOffs || !type.onCross) return undefined;
  const cross = hoursToday(market)[type.onCross.kind];
  return {
    title: type.title,
    cutOffs,
    isPast: (cutOff) => market.now.nanos >= cross - cutOff,
    clockTime: (cutOff) => formatTimeOfDay(cross - cutOff),
  };
}

export function entryCutOffRefusal(market: Market, order: Order): Cause | undefined {
  const times = cutOffTimesFor(market, order);
  if (times === undefined) return undefined;
  const { title, cutOffs, isPast, clockTime } = times;
  if (market.state.today.contingency !== null && onCrossTypeOf(order)?.onCross?.kind === "close")
    return NO_CLOSING_CROSS;
  if (isPast(cutOffs.entry))
    return because("tooLateForCross", cutOffs.rule, `${title} must be entered before ${clockTime(cutOffs.entry)}`);
  if (!cutOffs.fromOpen || market.state.phase === "marketHours") return undefined;
  return because("outsideHours", cutOffs.rule, `${title} is taken only once the market has opened`);
}

export function changeCutOffRefusal(
  market: Market,
  order: Order,
  correctsError: boolean | undefined,
  change: Change,
): Cause | undefined {
  const times = order.isPlain ? undefined : cutOffTimesFor(market, order);
  const paused = times && pausedCloseVerdict(market, order, change);
  if (paused !== undefined) return paused === "allowed" ? undefined : paused;
  if (times === undefined || !times.isPast(times.cutOffs.changes)) return undefined;
  const { title, cutOffs, isPast, clockTime } = times;
  if (cutOffs.improvements?.includes(change)) return undefined;
  const corrections = cutOffs.corrections !== undefined && !isPast(cutOffs.corrections);
  if (corrections && correctsError && (change === "cancel" || !cutOffs.correctsByCancelOnly)) return undefined;
  const correction = cutOffs.correctsByCancelOnly ? ", except to cancel an error" : ", except to correct an error";
  const improvement = cutOffs.improvements?.includes("betterPrice")
    ? ", except to improve it"
    : ", except to add shares";
  const exception = corrections ? correction : cutOffs.improvements ? improvement : "";
  const from = clockTime(corrections ? cutOffs.changes : (cutOffs.corrections ?? cutOffs.changes));
  return because("frozenForCross", cutOffs.rule, `${title} cannot be cancelled or changed from ${from}${exception}`);
}
