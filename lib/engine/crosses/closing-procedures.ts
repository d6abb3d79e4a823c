// The operator's two procedures for today's close: Rule 4754(b)(5) and (7).

import { because } from "../cause.ts";
import type { AuxiliaryCommand, ContingencyCommand } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { cancel } from "../orders/cancellation.ts";
import { hoursToday, timeUntil } from "../schedule/hours.ts";
import { formatTimeOfDay, HOUR, MINUTE } from "../time.ts";

const MAX_BEFORE_CLOSE = 20 * MINUTE;
const MAX_THRESHOLD_PERCENT = 20;
const NO_CLOSE_AHEAD = because("tooLate", "4754(b)", "today has no closing cross ahead");
const CONTINGENCY = because("contingency", "4754(b)(7)(C)", "cancelled, as there will be no closing cross today");

function hasCloseAhead(market: Market): boolean {
  return market.state.phase !== "closed" && timeUntil(market, "close") > 0;
}

function auxiliaryRefusal(market: Market, command: AuxiliaryCommand): Cause | undefined {
  const refusal = (sentence: string): Cause => because("invalidProcedure", "4754(b)(5)", sentence);
  const { close } = hoursToday(market);
  if (!hasCloseAhead(market) || timeUntil(market, "close") <= MAX_BEFORE_CLOSE) {
    return refusal(
      `auxiliary procedures are declared on their day, before ${formatTimeOfDay(close - MAX_BEFORE_CLOSE)}`,
    );
  }
  const times = [command.entryUntil, command.changesUntil, command.indicatorFrom];
  if (times.some((time) => time !== undefined && (time < close - MAX_BEFORE_CLOSE || time >= close))) {
    return refusal(`each time must lie from ${formatTimeOfDay(close - MAX_BEFORE_CLOSE)} to the close`);
  }
  return (command.thresholdPercent ?? 0) > MAX_THRESHOLD_PERCENT
    ? refusal(`the threshold is at most ${MAX_THRESHOLD_PERCENT}%`)
    : undefined;
}

export function declareAuxiliary(market: Market, command: AuxiliaryCommand): void {
  const refusal = auxiliaryRefusal(market, command);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  const { type: _type, at: _at, ...terms } = command;
  market.state.today.auxiliary = terms;
  market.adoptRules();
  market.announce({ type: "auxiliary", ...terms });
}

export function declareContingency(market: Market, command: ContingencyCommand): void {
  if (!hasCloseAhead(market)) {
    market.reject(command, NO_CLOSE_AHEAD);
    return;
  }
  const { today } = market.state;
  today.contingency ??= timeUntil(market, "close") >= HOUR ? "early" : "late";
  if (today.contingency === "late") today.fedClose = null;
  market.announce({ type: "contingency", alternateExchange: today.contingency === "early" });
  const { closing, closingImbalanceOnly } = market.books;
  for (const order of [...closing.orders(), ...closingImbalanceOnly.orders()]) cancel(market, order, CONTINGENCY);
}
