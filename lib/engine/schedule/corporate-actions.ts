import { byTime } from "../book/book.ts";
import { withdraw } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { CorporateAction, CorporateActionCommand } from "../commands.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { cancel } from "../orders/cancellation.ts";
import { announceReplacement } from "../orders/changes.ts";
import type { Order } from "../orders/order.ts";
import { processOrder } from "../orders/processing.ts";
import { announceRepricing } from "../orders/resting.ts";
import { BUY, isValidPrice } from "../prices.ts";
import { CENT, formatPrice, MAX_SHARES, type Price, type Shares } from "../units.ts";

const EMPTY = because("invalidCorporateAction", "4761(a)", "a corporate action needs a cashDividend, a split or other");
const TOO_LATE = because("invalidCorporateAction", "4761(a)", "the system has already opened on the ex-date");
export const cancelledOnExDate = (rule: string, why: string): Cause =>
  because("corporateAction", rule, `cancelled on the ex-date, as ${why}`);
const NOT_ASKED = cancelledOnExDate("4761(a)", "it did not ask to be adjusted");
const NOT_ADJUSTABLE = cancelledOnExDate("4761(b)(4)", "no order is adjusted for such an action");
const ODD_LOT = cancelledOnExDate("4761(b)(2)", "an odd lot is not adjusted for a split");
const INVALID = cancelledOnExDate("4761(b)", "its terms would not be valid once adjusted");

type Step = { readonly dividend: Price } | { readonly to: number; readonly from: number };

export interface PriceAndSize {
  readonly limit: Price | null;
  readonly open: Shares;
}

export function handleCorporateAction(market: Market, command: CorporateActionCommand): void {
  const { type: _type, at: _at, ...action } = command;
  const { day, nanos } = market.now;
  if (action.cashDividend === undefined && action.split === undefined && action.other === undefined)
    market.reject(command, EMPTY);
  else if (action.exDate < day || (action.exDate === day && nanos >= market.calendar.usual.entry))
    market.reject(command, TOO_LATE);
  else {
    market.state.corporateActions.push(action);
    market.announce({ type: "corporateAction", ...action });
  }
}

/** New shares to old. */
export function ratioOf({ split }: CorporateAction): { readonly to: number; readonly from: number } {
  const [to = 1, from = 1] = split?.split(":").map(Number) ?? [];
  return { to, from };
}

/** In the order of the notice (Rule 4761(b)(3)). The dividends are added up, and taken where the first stands. */
function stepsOf(actions: readonly CorporateAction[]): Step[] {
  const steps = actions.flatMap((action): Step[] => {
    const { cashDividend, splitFirst } = action;
    const { to, from } = ratioOf(action);
    const own = [
      ...(cashDividend === undefined ? [] : [{ dividend: cashDividend }]),
      ...(to === from ? [] : [{ to, from }]),
    ];
    return splitFirst ? own.reverse() : own;
  });
  const first = steps.find((step) => "dividend" in step);
  const dividend = actions.reduce((sum, { cashDividend = 0 }) => sum + cashDividend, 0);
  return steps.flatMap((step): Step[] => (step === first ? [{ dividend }] : "dividend" in step ? [] : [step]));
}

function afterStep(market: Market, { sign }: Order, { limit, open }: PriceAndSize, step: Step): PriceAndSize | Cause {
  // Whole cents, or the wider increment of a test group (Rule 4770(d)(10)).
  const unit = Math.max(CENT, market.rules.ticks.incrementAt(limit ?? CENT));
  if ("dividend" in step) {
    const cut = sign === BUY && step.dividend >= CENT ? Math.ceil(step.dividend / unit) * unit : 0;
    return { limit: limit === null ? null : limit - cut, open };
  }
  if (step.to < step.from) return NOT_ADJUSTABLE;
  if (open < market.listing.roundLot) return ODD_LOT;
  const round = sign === BUY ? Math.floor : Math.ceil;
  return {
    limit: limit === null ? null : round((limit * step.from) / (step.to * unit)) * unit,
    open: Math.floor((open * step.to) / step.from),
  };
}

function adjusted(market: Market, order: Order, steps: readonly Step[]): PriceAndSize | Cause {
  let terms: PriceAndSize = { limit: order.limit, open: order.open };
  for (const step of steps) {
    const next = afterStep(market, order, terms, step);
    if ("reason" in next) return next;
    terms = next;
  }
  return isValidAdjustment(order, terms) ? terms : INVALID;
}

/** A discretionary range is not adjusted, so an order that has one must keep its price. */
export function isValidAdjustment(order: Order, { limit, open }: PriceAndSize): boolean {
  const keepsRange = order.attributes.discretionPrice === undefined || limit === order.limit;
  return keepsRange && open <= MAX_SHARES && isValidPrice(limit ?? CENT);
}

/** Rule 4752(d)(2)(F)(i): the close as it would have been after the action. */
function derivedClose(close: Price, steps: readonly Step[]): Price {
  const derived = steps.reduce(
    (price, step) => ("dividend" in step ? price - step.dividend : (price * step.from) / step.to),
    close,
  );
  return Math.max(1, Math.round(derived));
}

/** Rule 4761: runs just before the system opens. An order that stays keeps its time stamp. */
export function applyCorporateActions(market: Market): void {
  const { state, now } = market;
  const due = state.corporateActions.filter(({ exDate }) => exDate <= now.day);
  if (due.length === 0) return;
  state.corporateActions = state.corporateActions.filter(({ exDate }) => exDate > now.day);
  state.previousClose &&= derivedClose(state.previousClose, stepsOf(due));
  const applicable = due.filter((action) => !market.rules.systems.some((system) => system.ignoresAction?.(action)));
  if (applicable.length === 0) return;
  for (const quoter of state.quoters) quoter.opening = null;
  const changed = market.orders
    .all()
    .sort(byTime)
    .filter((order) => adjust(market, order, termsOnExDate(market, order, applicable)));
  for (const order of changed) processOrder(market, order);
}

function termsOnExDate(market: Market, order: Order, actions: readonly CorporateAction[]): PriceAndSize | Cause {
  for (const system of market.rules.systems) {
    if (system.adjustOnExDate !== undefined) return system.adjustOnExDate(market, order, actions);
  }
  if (!order.attributes.adjustForCorporateActions) return NOT_ASKED;
  const isOther = actions.some(({ other }) => other !== undefined);
  return isOther || order.notes.trip !== undefined ? NOT_ADJUSTABLE : adjusted(market, order, stepsOf(actions));
}

/** True if the order has left its book, to be placed again on its new terms. */
function adjust(market: Market, order: Order, terms: PriceAndSize | Cause): boolean {
  if ("reason" in terms) cancel(market, order, terms);
  if ("reason" in terms || (terms.limit === order.limit && terms.open === order.open)) return false;
  const { limit, open } = terms;
  announceReplacement(market, order, limit, open, true);
  withdraw(market, order);
  order.limit = limit;
  order.open = open;
  order.note({ placement: undefined });
  if (limit === null) return true;
  const cause = because(
    "corporateAction",
    "4761(b)",
    `adjusted on the ex-date to ${open} shares at ${formatPrice(limit)}`,
  );
  announceRepricing(market, order, limit, order.type.displayed ? limit : null, cause);
  return true;
}
