import { randomBytes } from "node:crypto";
import { malformed, Problem, unknownSymbol } from "../../core/http/problem.ts";
import type { Call } from "../../core/http/route.ts";
import type { Services } from "../../core/services.ts";
import type { Caller } from "../../core/venue/keys.ts";
import { findListing } from "../../core/venue/listings.ts";
import { priceRefusal } from "../../engine/orders/checks.ts";
import { PENNIES } from "../../engine/ticks.ts";
import type { Command } from "../../protocol/commands.ts";
import { parsePrice } from "../../protocol/fields.ts";
import { runCommands } from "../operations/operator-commands.ts";
import { openLegs } from "./legs.ts";
import type { Link, SymbolQuote } from "./link.ts";
import { findLink, putLink, removeLink } from "./link-records.ts";
import { startPolling } from "./messages.ts";
import type { GivenLink } from "./schemas.ts";

export async function linkOrNotFound(services: Services, name: string): Promise<Link> {
  const link = await findLink(services, name);
  if (link === undefined) throw new Problem(404, "unknownLink", `There is no link named ${name}`);
  return link;
}

function quotesOf({ symbols, quotes }: Extract<GivenLink, { kind: "simulated" }>): SymbolQuote[] {
  return quotes.map((quote, place) => {
    const { symbol, bidSize, askSize } = quote;
    const field = `quotes[${place}]`;
    if (!symbols.includes(symbol) || quotes.findIndex((each) => each.symbol === symbol) < place)
      throw malformed(`${field}.symbol`, "must be one of the link's symbols, and have one quote");
    const [bid = null, ask = null] = (["bid", "ask"] as const).map((side) => {
      const price = quote[side] === undefined ? null : parsePrice(quote[side]);
      const refusal = price === null ? undefined : priceRefusal(PENNIES, price);
      if (refusal !== undefined) throw malformed(`${field}.${side}`, `cannot be quoted: ${refusal.message}`);
      return price;
    });
    if (bid !== null && ask !== null && bid >= ask) throw malformed(`${field}.bid`, "must be below the ask");
    return { symbol, bid, bidSize: bid === null ? 0 : bidSize, ask, askSize: ask === null ? 0 : askSize };
  });
}

function isSameMarket(given: GivenLink, before: Link): boolean {
  return given.kind === "crossbook"
    ? before.kind === "crossbook" && before.url === given.url
    : before.kind === given.kind;
}

/** `same` is the link as it was, if it leads to the same market. A stored key never goes to another address. */
function linkOf(given: GivenLink, same: Link | undefined): Link {
  const tag = same?.tag ?? randomBytes(6).toString("hex");
  if (given.kind === "simulated") return { ...given, tag, quotes: quotesOf(given) };
  const key = given.key ?? (same?.kind === "crossbook" ? same.key : undefined);
  if (key === undefined) throw malformed("key", "is required, as the link is new or its url has changed");
  return { ...given, tag, key };
}

async function refuseIfAway(services: Services, name: string, advice: string): Promise<void> {
  if ((await openLegs(services, name, 1)).length === 0) return;
  throw new Problem(409, "ordersAway", `Orders are still away at ${name}. ${advice}`);
}

/** A real venue stays marked as linked, so that its orders come back unexecuted and the engine never simulates a fill. */
function partings({ name: venue, kind }: Link, symbols: readonly string[]): Command[] {
  return symbols.flatMap((symbol): Command[] => [
    { type: "awayQuote", symbol, venue },
    { type: "awayMarket", symbol, venue, linked: kind === "crossbook", dark: false, selfHelp: false },
  ]);
}

export async function link(call: Call<Caller>, given: GivenLink): Promise<Link> {
  const { services, caller } = call;
  const { name: venue, symbols, dark } = given;
  for (const [place, symbol] of symbols.entries()) {
    if ((await findListing(services, symbol)) === undefined) throw unknownSymbol(422, `symbols[${place}]`, symbol);
  }
  const before = await findLink(services, venue);
  const same = before && isSameMarket(given, before) ? before : undefined;
  const made = linkOf(given, same);
  if (before && !same) await refuseIfAway(services, venue, "Its kind and url cannot change until they are back");
  const left = before
    ? partings(
        before,
        before.symbols.filter((symbol) => !symbols.includes(symbol)),
      )
    : [];
  const marks = symbols.map((symbol): Command => ({ type: "awayMarket", symbol, venue, linked: true, dark }));
  await runCommands(call, [...left, ...marks]);
  await putLink(services, made, caller.keyId);
  await startPolling(services, venue, before?.symbols);
  return made;
}

export async function unlink(call: Call<Caller>, name: string, force: boolean): Promise<void> {
  const { services, caller } = call;
  const before = await linkOrNotFound(services, name);
  if (!force) await refuseIfAway(services, name, "Wait for its answers, or give them up with force");
  await runCommands(call, partings(before, before.symbols));
  await removeLink(services, name, caller.keyId);
}
