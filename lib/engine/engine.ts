import { announceBook, bookRowOf } from "./book/rows.ts";
import { because } from "./cause.ts";
import type { EngineCommand, Side } from "./commands.ts";
import { declareAuxiliary, declareContingency } from "./crosses/closing-procedures.ts";
import { handleOfficialClose } from "./crosses/official-prices.ts";
import type { BookRow, BuyOrSell, Cause, EngineEvent } from "./events.ts";
import { handleExplain } from "./explain.ts";
import { handleCircuitBreaker } from "./halts/circuit-breaker.ts";
import { handleHalt } from "./halts/halting.ts";
import { handleIpoAction } from "./halts/ipo-launch.ts";
import { resumeTrading } from "./halts/resuming.ts";
import { list } from "./listing.ts";
import { Market } from "./market.ts";
import { breakTrade } from "./members/broken-trades.ts";
import { handleMarketMaker } from "./members/market-makers.ts";
import { handleTradeNow } from "./orders/attributes/trade-now.ts";
import { cancelAll, cancelOrder, replaceOrder } from "./orders/changes.ts";
import { notInEdition } from "./orders/checks.ts";
import { enterOrder } from "./orders/entry.ts";
import { enterQuote } from "./orders/quotes.ts";
import { BUY, SELL } from "./prices.ts";
import { handleAwayMarket, handleAwayQuote, handleAwayTrade } from "./protections/away-markets.ts";
import { handleBands } from "./protections/limit-up-limit-down.ts";
import { setShortSaleTest } from "./protections/short-sale-test.ts";
import { runFollowUps } from "./repricing/follow-ups.ts";
import { followListingQuote } from "./routing/listing-market.ts";
import { handleRouteReport } from "./routing/returns.ts";
import { rulesFor } from "./rulebooks/editions.ts";
import { advance, isWaitingOnClock, nextTimer } from "./schedule/clock.ts";
import { handleClosure } from "./schedule/closures.ts";
import { handleCorporateAction } from "./schedule/corporate-actions.ts";
import { DEFAULT_LISTING, unlisted } from "./state/market-state.ts";
import type { EngineState, StateChange } from "./state/records.ts";
import { restore } from "./state/restoring.ts";
import { save, takeChange } from "./state/saving.ts";
import { SYSTEM_COMMANDS } from "./systems/types.ts";
import { type Instant, isBefore } from "./time.ts";
import type { Price, Shares } from "./units.ts";

export interface OpenOrder {
  readonly side: Side;
  readonly price: Price | null;
  readonly quantity: Shares;
  readonly openQuantity: Shares;
}

const UNLISTED = because("unknownSymbol", "4701(b)", "the symbol is not listed");

function handleCommand(market: Market, command: EngineCommand): void {
  if (market.hasSystems && isHandledBySystem(market, command)) return;
  switch (command.type) {
    case "order":
      return enterOrder(market, command);
    case "cancel":
      return cancelOrder(market, command);
    case "replace":
      return replaceOrder(market, command);
    case "cancelAll":
      return cancelAll(market, command);
    case "tradeNow":
      return handleTradeNow(market, command);
    case "quote":
      return enterQuote(market, command);
    case "awayQuote":
      handleAwayQuote(market, command);
      return followListingQuote(market);
    case "awayTrade":
      return handleAwayTrade(market, command);
    case "awayMarket":
      return handleAwayMarket(market, command);
    case "routeReport":
      return handleRouteReport(market, command);
    case "marketMaker":
      return handleMarketMaker(market, command);
    case "breakTrade":
      return breakTrade(market, command);
    case "list":
      return list(market, command);
    case "halt":
      return handleHalt(market, command);
    case "resume":
      return resumeTrading(market, command);
    case "ipo":
      return handleIpoAction(market, command);
    case "bands":
      return handleBands(market, command);
    case "circuitBreaker":
      return handleCircuitBreaker(market, command);
    case "shortSaleTest":
      return setShortSaleTest(market, command);
    case "officialClose":
      return handleOfficialClose(market, command);
    case "auxiliary":
      return declareAuxiliary(market, command);
    case "contingency":
      return declareContingency(market, command);
    case "corporateAction":
      return handleCorporateAction(market, command);
    case "closure":
      return handleClosure(market, command);
    case "explain":
      return handleExplain(market, command);
    case "book":
      return announceBook(market);
    case "tick":
      return;
    default:
      return rejectSystemCommand(market, command);
  }
}

/** A command of a system that this symbol does not trade under. */
function rejectSystemCommand(market: Market, command: EngineCommand): void {
  if (!SYSTEM_COMMANDS.includes(command.type)) throw new Error(`Unknown command: ${JSON.stringify(command.type)}`);
  market.reject(command, notInEdition(market, `the command ${command.type}`));
}

function isHandledBySystem(market: Market, command: EngineCommand): boolean {
  return market.rules.systems.some((system) => system.handleCommand?.(market, command));
}

/** The market in one symbol, as a pure state machine: a command goes in, events come out. */
export class Engine {
  private market: Market;

  constructor(symbol: string) {
    this.market = new Market(symbol, unlisted(), rulesFor(DEFAULT_LISTING), { day: 0, nanos: 0 });
  }

  /** Runs no trading rule, and leaves `state` as it is. */
  static restore(state: EngineState): Engine {
    const engine = new Engine(state.symbol);
    engine.market = restore(state);
    return engine;
  }

  get symbol(): string {
    return this.market.symbol;
  }

  get listed(): boolean {
    return this.market.state.listed;
  }

  get now(): Instant {
    return this.market.now;
  }

  /** The number of the last event. */
  get seq(): number {
    return this.market.state.seq;
  }

  /** No timer is due before this. It costs less to ask than `nextWake`, and may be earlier. @internal */
  get quietUntil(): Instant {
    return this.market.earliestTimer;
  }

  /** Fires the timers that are due by the command's time, and then performs it. */
  apply(command: EngineCommand): EngineEvent[] {
    const { market } = this;
    if (market.state.listed) advance(market, command.at);
    else if (isBefore(market.now, command.at)) market.now = command.at;
    if (market.state.listed || command.type === "list" || command.type === "tick") handleCommand(market, command);
    else market.reject(command, UNLISTED);
    runFollowUps(market);
    return market.takeEvents();
  }

  /** Answers a command with a rejection, and does nothing else: not even time passes. @internal */
  refuse(command: EngineCommand, cause: Cause): EngineEvent[] {
    this.market.reject(command, cause);
    return this.market.takeEvents();
  }

  /** When it next needs a `tick`. Null if nothing waits on the clock. */
  nextWake(): Instant | null {
    return isWaitingOnClock(this.market) ? nextTimer(this.market) : null;
  }

  save(): EngineState {
    return save(this.market);
  }

  /** What has changed since the last call, for `applyChanges`. The first call starts the tracking. */
  takeChange(): StateChange {
    return takeChange(this.market);
  }

  openOrder(mpid: string, clientOrderId: string): OpenOrder | undefined {
    const order = this.market.orders.find({ mpid, clientOrderId });
    if (order === undefined) return undefined;
    return { side: order.side, price: order.limit, quantity: order.open + order.executed, openQuantity: order.open };
  }

  /** The resting piece on one side that would execute next. */
  firstInLine(side: BuyOrSell): BookRow | undefined {
    const { first } = this.market.continuous.side(side === "buy" ? BUY : SELL);
    return first === null ? undefined : bookRowOf(first);
  }
}
