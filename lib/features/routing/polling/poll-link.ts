import { randomUUID } from "node:crypto";
import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { readClock } from "../../../core/venue/clock.ts";
import { readOpenLegs } from "../legs.ts";
import type { Link, SymbolQuote } from "../link.ts";
import { allLinks, findLink } from "../link-records.ts";
import { marketOf } from "../markets/market-of.ts";
import { MarketError } from "../markets/other-market.ts";
import { type LinkPoll, sendRouterMessage } from "../messages.ts";
import { advanceLeg } from "../route-tracking.ts";
import { saveLinkStatus } from "./link-status.ts";
import { relayQuote } from "./relay-quote.ts";

const POLL_INTERVAL_SECONDS = 1;
const CLOSED_POLL_INTERVAL_SECONDS = 30;
const CALLS_AT_ONCE = 8;
const MAX_LEGS_PER_POLL = 200;
/** A poll starts on no further leg after this long, so that the quotes stay fresh. */
const LEG_BUDGET_MILLIS = 1_000;

async function fetchQuotes(services: Services, link: Link): Promise<{ quotes: SymbolQuote[]; fault: string | null }> {
  try {
    return { quotes: await marketOf(services, link).quotes(), fault: null };
  } catch (error) {
    if (error instanceof MarketError) return { quotes: [], fault: error.message };
    throw error;
  }
}

/** A failure in one symbol or leg must not stop the polling. The next poll tries it again. */
function logFailure(services: Services, link: string): (error: unknown) => undefined {
  return (error) => {
    services.logger.error("The router failed", { link, error });
    services.count("RouterErrors");
  };
}

/** If it did not reach every leg, returns the key after which the next poll continues. */
async function advanceOpenLegs(services: Services, { link, previous }: LinkPoll): Promise<string | undefined> {
  const legs = await readOpenLegs(services, link, MAX_LEGS_PER_POLL, previous?.lastLeg);
  const until = services.epochMillis() + LEG_BUDGET_MILLIS;
  let started = 0;
  await mapConcurrently(legs, CALLS_AT_ONCE, async ({ symbol, routeId }) => {
    if (services.epochMillis() > until) return;
    started++;
    await advanceLeg(services, { symbol, routeId }).catch(logFailure(services, link));
  });
  return started < legs.length || started === MAX_LEGS_PER_POLL ? legs[started - 1]?.sk : undefined;
}

/** Relays a linked market's quotes, advances its open legs, and queues the next poll. */
export async function pollLink(services: Services, poll: LinkPoll): Promise<void> {
  const link = await findLink(services, poll.link);
  const { quotes, fault } = link ? await fetchQuotes(services, link) : { quotes: [], fault: null };
  if (!(await saveLinkStatus(services, poll, fault))) return;

  const symbols = [...new Set([...(link?.symbols ?? []), ...poll.formerSymbols])];
  const areOpen = await mapConcurrently(symbols, CALLS_AT_ONCE, (symbol) => {
    const quote = quotes.find((each) => each.symbol === symbol);
    return relayQuote(services, poll.link, symbol, quote).catch(logFailure(services, poll.link));
  });
  if (link === undefined) return;

  const lastLeg = await advanceOpenLegs(services, poll).catch(logFailure(services, poll.link));
  // A simulated clock can open the day at any moment, so polling slows down only on the real clock.
  const isIdle = areOpen.every((isOpen) => isOpen === false) && (await readClock(services)).kind === "real";
  const previous = { ticket: poll.ticket, lastLeg };
  const next: LinkPoll = { type: "turn", link: link.name, ticket: randomUUID(), previous, formerSymbols: link.symbols };
  await sendRouterMessage(services, next, isIdle ? CLOSED_POLL_INTERVAL_SECONDS : POLL_INTERVAL_SECONDS);
}

export function startPolling(services: Services, link: string, formerSymbols: readonly string[] = []): Promise<void> {
  return sendRouterMessage(services, { type: "turn", link, ticket: randomUUID(), formerSymbols });
}

/** Restarts the polling of every link, in case a poll's message was lost. */
export async function startPollingAllLinks(services: Services): Promise<void> {
  for (const { name } of await allLinks(services)) await startPolling(services, name);
}
