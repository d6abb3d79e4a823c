// What each command does, for the OpenAPI document and the manual.

import { z } from "zod";

const MEANINGS = {
  list: "Lists a symbol, or changes the listing of one that has no open orders and is not paused",
  order: "Enters an order",
  cancel: "Cancels an order, or part of it",
  replace: "Changes an order, which keeps its ids",
  tradeNow: "Makes a resting order trade with any orders that lock it",
  quote:
    "Sets a member's two-sided quote. The bid must be below the offer. " +
    "A size defaults to a round lot, and a side with no price or a size of 0 is withdrawn",
  awayQuote: "Sets another market's protected quote until its next one or the day's end. The sides work as in `quote`",
  awayTrade: "Reports another market's trade. A round lot or more sets the last sale",
  awayMarket: "Sets how another market is treated. Omitted fields stay as they are",
  routeReport: "Gives a linked market's answer to a routed order",
  marketMaker:
    "Publishes a market maker's standing. Unless it is active, its quote and Market Maker Pegs are cancelled",
  breakTrade: "Breaks a trade, once. It repeats the terms, as the engine keeps no trades. No order gets shares back",
  cancelAll: "Cancels all of a member's orders",
  halt: "Stops trading. `price` and `underwriter` are for an IPO",
  resume: "Starts the display-only period that ends in the halt cross",
  ipo: "Takes the underwriter's next step in an IPO. Without `mpid`, the operator takes it",
  bands: "Sets the price bands",
  index: "Reports the index that trips the circuit breakers",
  circuitBreaker: "Declares a market-wide decline",
  shortSaleTest: "Starts or lifts the short sale price test",
  officialClose: "Sets or corrects the official closing price",
  auxiliary: "Declares auxiliary procedures for today's close",
  contingency: "Calls off today's closing cross",
  corporateAction: "Gives notice of a corporate action",
  closure: "Closes the market for a day, or early",
  explain: "Asks for an `explanation` event about the next cross",
  tick: "Lets time pass",
  book: "Asks for a `book` event",
};

/** The schema of a command's `type` field, described by what the command does. */
export function commandType<const T extends keyof typeof MEANINGS>(type: T): z.ZodLiteral<T> {
  return z.literal(type).describe(MEANINGS[type]);
}
