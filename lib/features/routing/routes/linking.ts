// Creates, replaces and removes a link, and informs the engine of each of its symbols.

import { randomBytes } from "node:crypto";
import { malformedField, Problem, unknownSymbol } from "../../../core/http/problem.ts";
import type { Call } from "../../../core/http/route.ts";
import type { Services } from "../../../core/services.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { findListing } from "../../../core/venue/listings.ts";
import { priceRefusal } from "../../../engine/orders/checks.ts";
import { PENNIES } from "../../../engine/ticks.ts";
import type { Command } from "../../../protocol/commands.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { runCommands } from "../../operations/commands/run-commands.ts";
import { readOpenLegs } from "../legs.ts";
import type { Link, SymbolQuote } from "../link.ts";
import { findLink, putLink, removeLink } from "../link-records.ts";
import { startPolling } from "../polling/poll-link.ts";
import type { LinkRequest } from "./schemas.ts";

export async function linkOrNotFound(services: Services, name: string): Promise<Link> {
  const link = await findLink(services, name);
  if (link === undefined) throw new Problem(404, "unknownLink", `There is no link named ${name}`);
  return link;
}

function parseQuotes({ symbols, quotes }: Extract<LinkRequest, { kind: "simulated" }>): SymbolQuote[] {
  return quotes.map((quote, index) => {
    const { symbol, bidSize, askSize } = quote;
    const field = `quotes[${index}]`;
    if (!symbols.includes(symbol) || quotes.findIndex((each) => each.symbol === symbol) < index)
      throw malformedField(`${field}.symbol`, "must be one of the link's symbols, and have one quote");
    const [bid = null, ask = null] = (["bid", "ask"] as const).map((side) => {
      const price = quote[side] === undefined ? null : parsePrice(quote[side]);
      const refusal = price === null ? undefined : priceRefusal(PENNIES, price);
      if (refusal !== undefined) throw malformedField(`${field}.${side}`, `cannot be quoted: ${refusal.message}`);
      return price;
    });
    if (bid !== null && ask !== null && bid >= ask) throw malformedField(`${field}.bid`, "must be below the ask");
    return { symbol, bid, bidSize: bid === null ? 0 : bidSize, ask, askSize: ask === null ? 0 : askSize };
  });
}

function isSameMarket(request: LinkRequest, before: Link): boolean {
  return request.kind === "crossbook"
    ? before.kind === "crossbook" && before.url === request.url
    : before.kind === request.kind;
}

/** `same` is the previous link, if it leads to the same market. A stored key is never sent to another address. */
function buildLink(request: LinkRequest, same: Link | undefined): Link {
  const tag = same?.tag ?? randomBytes(6).toString("hex");
  if (request.kind === "simulated") return { ...request, tag, quotes: parseQuotes(request) };
  const key = request.key ?? (same?.kind === "crossbook" ? same.key : undefined);
  if (key === undefined) throw malformedField("key", "is required, as the link is new or its url has changed");
  return { ...request, tag, key };
}

async function refuseIfAway(services: Services, name: string, advice: string): Promise<void> {
  if ((await readOpenLegs(services, name, 1)).length === 0) return;
  throw new Problem(409, "ordersAway", `Orders are still away at ${name}. ${advice}`);
}

/**
 * The commands that withdraw a link from these symbols. A real venue stays marked as linked, so that orders routed to
 * it come back unexecuted and the engine never simulates a fill.
 */
function unlinkCommands({ name: venue, kind }: Link, symbols: readonly string[]): Command[] {
  return symbols.flatMap((symbol): Command[] => [
    { type: "awayQuote", symbol, venue },
    { type: "awayMarket", symbol, venue, linked: kind === "crossbook", dark: false, selfHelp: false },
  ]);
}

export async function linkMarket(call: Call<Caller>, request: LinkRequest): Promise<Link> {
  const { services, caller } = call;
  const { name: venue, symbols, dark } = request;
  for (const [index, symbol] of symbols.entries()) {
    if ((await findListing(services, symbol)) === undefined) throw unknownSymbol(422, `symbols[${index}]`, symbol);
  }
  const before = await findLink(services, venue);
  const same = before && isSameMarket(request, before) ? before : undefined;
  const link = buildLink(request, same);
  if (before && !same) await refuseIfAway(services, venue, "Its kind and url cannot change until they are back");
  const unlinking = before
    ? unlinkCommands(
        before,
        before.symbols.filter((symbol) => !symbols.includes(symbol)),
      )
    : [];
  const linking = symbols.map((symbol): Command => ({ type: "awayMarket", symbol, venue, linked: true, dark }));
  await runCommands(call, [...unlinking, ...linking]);
  await putLink(services, link, caller.keyId);
  await startPolling(services, venue, before?.symbols);
  return link;
}

export async function unlinkMarket(call: Call<Caller>, name: string, force: boolean): Promise<void> {
  const { services, caller } = call;
  const before = await linkOrNotFound(services, name);
  if (!force) await refuseIfAway(services, name, "Wait for its answers, or give them up with force");
  await runCommands(call, unlinkCommands(before, before.symbols));
  await removeLink(services, name, caller.keyId);
}
