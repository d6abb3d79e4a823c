import { randomUUID } from "node:crypto";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { readClock } from "../../core/venue/clock.ts";
import { openLegs } from "./legs.ts";
import type { Link, SymbolQuote } from "./link.ts";
import { findLink } from "./link-records.ts";
import { saveLinkStatus } from "./link-status.ts";
import { marketOf } from "./markets/market-of.ts";
import { MarketFault } from "./markets/other-market.ts";
import { type LinkPoll, sendMessage } from "./messages.ts";
import { relayQuote } from "./quotes.ts";
import { advanceLeg } from "./route-tracking.ts";

const PAUSE_SECONDS = 1;
const CLOSED_PAUSE_SECONDS = 30;
const AT_ONCE = 8;
const MAX_LEGS_A_TURN = 200;
/** No leg is taken up later in a turn than this, so that the quotes stay fresh. */
const LEGS_MILLIS = 1_000;

async function quotesOf(services: Services, link: Link): Promise<{ quotes: SymbolQuote[]; fault: string | null }> {
  try {
    return { quotes: await marketOf(services, link).quotes(), fault: null };
  } catch (error) {
    if (error instanceof MarketFault) return { quotes: [], fault: error.message };
    throw error;
  }
}

/** One symbol's or leg's failure must not stop the watch. The next turn tries it again. */
function noteFailure(services: Services, link: string): (error: unknown) => undefined {
  return (error) => {
    services.logger.error("The router failed", { link, error });
    services.count("RouterErrors");
  };
}

/** Gives the leg to go on after, if some have not had their turn. */
async function advanceOpenLegs(services: Services, { link, previous }: LinkPoll): Promise<string | undefined> {
  const legs = await openLegs(services, link, MAX_LEGS_A_TURN, previous?.lastLeg);
  const until = services.epochMillis() + LEGS_MILLIS;
  let taken = 0;
  await mapConcurrently(legs, AT_ONCE, async ({ symbol, routeId }) => {
    if (services.epochMillis() > until) return;
    taken++;
    await advanceLeg(services, { symbol, routeId }).catch(noteFailure(services, link));
  });
  return taken < legs.length || taken === MAX_LEGS_A_TURN ? legs[taken - 1]?.sk : undefined;
}

/** Relays a linked market's quotes, follows up its open legs, and calls for the next turn. */
export async function pollLink(services: Services, turn: LinkPoll): Promise<void> {
  const link = await findLink(services, turn.link);
  const { quotes, fault } = link ? await quotesOf(services, link) : { quotes: [], fault: null };
  if (!(await saveLinkStatus(services, turn, fault))) return;

  const symbols = [...new Set([...(link?.symbols ?? []), ...turn.formerSymbols])];
  const areOpen = await mapConcurrently(symbols, AT_ONCE, (symbol) => {
    const quote = quotes.find((each) => each.symbol === symbol);
    return relayQuote(services, turn.link, symbol, quote).catch(noteFailure(services, turn.link));
  });
  if (link === undefined) return;

  const lastLeg = await advanceOpenLegs(services, turn).catch(noteFailure(services, turn.link));
  // A simulated clock can open the day at any moment.
  const rests = areOpen.every((isOpen) => isOpen === false) && (await readClock(services)).kind === "real";
  const previous = { ticket: turn.ticket, lastLeg };
  const next: LinkPoll = { type: "turn", link: link.name, ticket: randomUUID(), previous, formerSymbols: link.symbols };
  await sendMessage(services, next, rests ? CLOSED_PAUSE_SECONDS : PAUSE_SECONDS);
}
