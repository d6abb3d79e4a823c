import { because } from "../cause.ts";
import type { Closure, ClosureCommand } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { formatDay } from "../time.ts";
import { Calendar } from "./calendar.ts";

/** The closures that stand after the command. Those of days gone by are dropped. */
export function withClosure(
  closures: readonly Closure[],
  { at, date, marketClose, lifted }: ClosureCommand,
): Closure[] {
  const others = closures.filter((closure) => closure.date !== date && closure.date >= at.day);
  return lifted ? others : [...others, marketClose === undefined ? { date } : { date, marketClose }];
}

function refusalOf(market: Market, command: ClosureCommand): Cause | undefined {
  const { date, marketClose } = command;
  const { now, calendar, state } = market;
  const refusal = (sentence: string): Cause => because("invalidClosure", "4701(g)", sentence);
  if (date < now.day) return refusal(`${formatDay(date)} is past`);
  if (marketClose !== undefined && (marketClose <= calendar.usual.open || marketClose >= calendar.usual.close)) {
    return refusal("an early close must lie within market hours");
  }
  const changed = new Calendar(market.rules.hours, market.listing.calendar, withClosure(state.closures, command));
  return changed.phaseAt(now) === calendar.phaseAt(now)
    ? undefined
    : refusal("it is too late to change today's hours so");
}

export function handleClosure(market: Market, command: ClosureCommand): void {
  const refusal = refusalOf(market, command);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  market.state.closures = withClosure(market.state.closures, command);
  market.adoptRules();
  const { date, marketClose = null, lifted = false } = command;
  market.announce({ type: "closure", date, marketClose, lifted });
}
