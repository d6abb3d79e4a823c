import { because } from "../cause.ts";
import type { ShortSaleTestCommand } from "../commands.ts";
import { isListedHere } from "../crosses/official-prices.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { notInEdition } from "../orders/checks.ts";
import { watchOrder } from "../repricing/references.ts";
import { formatPrice } from "../units.ts";

const TRIGGER_PERCENT = 10;
const BY_LISTING_MARKET = because("declared", "4763(b)", "the listing market has triggered the short sale price test");
const LIFTED = because("lifted", "4763(d)", "the short sale price test has been lifted");
const OVER = because("expired", "4763(d)", "the short sale period is over");

function begin(market: Market, cause: Cause): void {
  market.state.shortSaleTest = "triggeredToday";
  market.announce({ type: "shortSaleTest", active: true, ...cause });
  for (const order of market.orders.all()) if (order.side === "sellShort") watchOrder(market, order);
}

function end(market: Market, cause: Cause): void {
  market.state.shortSaleTest = null;
  market.announce({ type: "shortSaleTest", active: false, ...cause });
  market.orders.watchers.reviewAll();
}

/** Rule 4763(c). A fall on the second day begins the period again. */
export function triggerOnFall(market: Market): void {
  const { shortSaleTest, previousClose, today } = market.state;
  const low = today.lowestSale;
  if (low === null || previousClose === null || low * 100 > previousClose * (100 - TRIGGER_PERCENT)) return;
  if (shortSaleTest === "triggeredToday" || !market.rules.hasShortSaleTest || !isListedHere(market)) return;
  const sentence = `a sale at ${formatPrice(low)} is 10% or more below the close of ${formatPrice(previousClose)}`;
  begin(market, because("triggered", "4763(b)", sentence));
}

/** Rule 4763(d): it lasts through the next trading day. Runs as the system closes. */
export function ageShortSaleTest(market: Market): void {
  const { state } = market;
  if (state.shortSaleTest === "triggeredToday") state.shortSaleTest = "lastDay";
  else if (state.shortSaleTest === "lastDay") end(market, OVER);
}

/** For a symbol listed elsewhere, or to lift a test that an erroneous trade or close set off (Rule 4763(d)(1), (2)). */
export function setShortSaleTest(market: Market, command: ShortSaleTestCommand): void {
  const { state } = market;
  if (!market.rules.hasShortSaleTest) {
    market.reject(command, notInEdition(market, "the short sale price test"));
    return;
  }
  state.previousClose = command.previousClose ?? state.previousClose;
  state.today.lowestSale = null;
  if (command.active) begin(market, BY_LISTING_MARKET);
  else end(market, LIFTED);
}
