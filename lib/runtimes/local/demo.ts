// Gives a new demo venue its first orders, and decides whether its bots run.

import { DEFAULT_SEED } from "../../client/demo/demo-market.ts";
import { submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import { readClock, venueNow } from "../../core/venue/clock.ts";
import { findListing, toListing } from "../../core/venue/listings.ts";
import type { Role } from "../../engine/commands.ts";
import { SECOND, timeOfDay } from "../../engine/time.ts";
import { CENT, type Price } from "../../engine/units.ts";
import { findMember } from "../../features/members/members.ts";
import type { CommandOf } from "../../protocol/commands.ts";
import { parsePrice } from "../../protocol/fields.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import { toEngineCommand } from "../../protocol/to-engine.ts";
import { SymbolBots } from "../../research/agents/symbol-bots.ts";
import { DEMO_SYMBOLS } from "../../research/agents/symbols.ts";
import type { VenueOptions } from "./options.ts";
import { lastBoundary } from "./pumps/schedule.ts";

const LEVELS = 5;
const USUAL_HOURS = { open: timeOfDay(9, 30), close: timeOfDay(16) };
const BACKFILL_FROM = timeOfDay(9, 20);
const BACKFILL_STEP = 5 * SECOND;

export const DEMO_MEMBERS: Readonly<Record<string, Role>> = {
  ALFA: "orderEntry",
  BETA: "orderEntry",
  MAKR: "marketMaker",
};

function dollars(cents: number): string {
  return (cents / 100).toFixed(2);
}

/** A ladder that is good till cancelled, and on-open orders that meet inside it and leave a small imbalance. */
function demoOrders(symbol: string, closeCents: number): CommandOf<"order">[] {
  const order = { type: "order", symbol } as const;
  const resting = { ...order, mpid: "MAKR", timeInForce: "SGTC" } as const;
  const ladder = Array.from({ length: LEVELS }, (_, index) => index + 1).flatMap((level): CommandOf<"order">[] => [
    {
      ...resting,
      clientOrderId: `bid-${level}`,
      side: "buy",
      quantity: 1000 * level,
      price: dollars(closeCents - level),
    },
    {
      ...resting,
      clientOrderId: `ask-${level}`,
      side: "sell",
      quantity: 1000 * level,
      price: dollars(closeCents + level),
    },
  ]);
  const onOpen = { ...order, clientOrderId: "on-open" };
  return [
    ...ladder,
    { ...onOpen, mpid: "BETA", side: "buy", quantity: 500, orderType: "MOO" },
    { ...onOpen, mpid: "MAKR", side: "sell", quantity: 800, orderType: "LOO", price: dollars(closeCents) },
  ];
}

function closeOf({ previousClose }: SymbolListing): Price {
  return parsePrice(previousClose ?? 0);
}

/** For a demo without bots. The orders date from the last system open, so they are accepted whatever the clock shows. */
export async function enterDemoOrders(services: Services): Promise<void> {
  const { at } = lastBoundary(await venueNow(services), "systemOpen");
  for (const listing of DEMO_SYMBOLS) {
    const { symbol } = listing;
    const orders = demoOrders(symbol, closeOf(listing) / CENT).map((order) => ({
      ...order,
      role: DEMO_MEMBERS[order.mpid],
    }));
    const commands = orders.map((order) => toEngineCommand(order, at));
    await submit(services, { symbol, commands, listing: toListing(listing) });
  }
}

/** Bots trade only in a folder that was created as a demo, and only on a clock that runs. */
export async function hasBots(
  services: Services,
  options: Pick<VenueOptions, "bots" | "empty" | "venue">,
): Promise<boolean> {
  if (!options.bots || options.empty || options.venue || (await readClock(services)).kind === "manual") return false;
  const listings = DEMO_SYMBOLS.map(({ symbol }) => findListing(services, symbol));
  const members = Object.keys(DEMO_MEMBERS).map((mpid) => findMember(services, mpid));
  return (await Promise.all([...listings, ...members])).every(Boolean);
}

/**
 * A clock that begins just before the open is too late for on-open orders, which end at 9:28. So the bots' orders since
 * 9:20 are queued with their own times, before the venue answers anyone.
 */
export async function backfillBots(services: Services, seed = DEFAULT_SEED): Promise<void> {
  const { day, nanos: start } = await venueNow(services);
  if (start <= BACKFILL_FROM || start >= USUAL_HOURS.open) return;
  for (const listing of DEMO_SYMBOLS) {
    const { symbol } = listing;
    const bots = new SymbolBots(symbol, seed);
    const market = {
      hours: USUAL_HOURS,
      phase: "preMarket",
      halted: false,
      price: closeOf(listing),
      lastTradeId: 0,
    } as const;
    const commands = [];
    for (let nanos = BACKFILL_FROM; nanos < start - SECOND; nanos += BACKFILL_STEP) {
      const at = { day, nanos };
      commands.push(...bots.act({ ...market, at }).map((command) => toEngineCommand(command, at)));
    }
    if (commands.length > 0) await submit(services, { symbol, commands, listing: toListing(listing) });
  }
}
