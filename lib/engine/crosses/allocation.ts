// Decides which orders execute in a cross, once its price is chosen.

import type { Piece } from "../book/level.ts";
import { BUY, isBeyond, opposite, SELL, type Sign } from "../prices.ts";
import type { Price, Shares } from "../units.ts";
import type { Candidate } from "./curves.ts";
import { adjustedPrice, countedPrice, type Interest, type InterestKind, rankedPrice, sourcesOf } from "./interest.ts";

/** A piece that can execute at the cross price. */
interface EligiblePiece {
  readonly piece: Piece;
  readonly kind: InterestKind;
  readonly price: Price;
  /** Whether it counts at a deemed price. It ranks at its own all the same, behind all others there. */
  readonly isDeemed: boolean;
  /** Its shares that are not yet paired, and how many of them are to be. */
  unpaired: Shares;
  allotted: Shares;
}

export interface Pairing {
  readonly buy: Piece;
  readonly sell: Piece;
  readonly shares: Shares;
}

function eligiblePieces(interest: Interest, sign: Sign, crossPrice: Price, atCrossPrice = false): EligiblePiece[] {
  const eligible: EligiblePiece[] = [];
  for (const source of sourcesOf(interest, sign)) {
    for (let piece = source.side.first; piece !== null; piece = source.side.after(piece)) {
      if (isBeyond(sign, crossPrice, adjustedPrice(source, piece.level.price))) break;
      if (!piece.order.joinsCrosses || isBeyond(sign, crossPrice, countedPrice(source, piece))) continue;
      const price = atCrossPrice && source.kind === "imbalanceOnly" ? crossPrice : rankedPrice(source, piece);
      eligible.push({
        piece,
        kind: source.kind,
        price,
        isDeemed: source.deemed?.has(piece) === true,
        unpaired: piece.shares,
        allotted: 0,
      });
    }
  }
  return eligible;
}

/** Rules 4752(d)(3) and 4754(b)(3): unpriced orders, better prices, the cross price, its hidden shares; each by time. */
function inPriority(interest: Interest, sign: Sign, crossPrice: Price, rules: AllocationRules): EligiblePiece[] {
  const ranksLast = ({ piece, kind }: EligiblePiece): boolean =>
    piece.hidden || (kind === "imbalanceOnly" && rules.imbalanceOnlyRanksLast === true);
  const rank = (entry: EligiblePiece): number =>
    entry.isDeemed ? 2 : entry.price === crossPrice && ranksLast(entry) ? 1 : 0;
  return eligiblePieces(interest, sign, crossPrice, rules.imbalanceOnlyAtCrossPrice).sort(
    (a, b) =>
      (b.price - a.price) * sign ||
      rank(a) - rank(b) ||
      a.piece.stamp - b.piece.stamp ||
      Number(a.piece.hidden) - Number(b.piece.hidden),
  );
}

/** Grants `shares` in priority, within what the other side's on-cross and imbalance-only orders allow and need. */
function allot(
  eligible: readonly EligiblePiece[],
  shares: Shares,
  maxImbalanceOnly: Shares = shares,
  minOnCross: Shares = 0,
): Record<InterestKind, Shares> {
  const sum = { onCross: 0, imbalanceOnly: 0, continuous: 0 };
  for (const entry of eligible) {
    const others = sum.imbalanceOnly + sum.continuous;
    let room = shares - sum.onCross - others;
    if (entry.kind !== "onCross") room = Math.min(room, shares - minOnCross - others);
    if (entry.kind === "imbalanceOnly") room = Math.min(room, maxImbalanceOnly - sum.imbalanceOnly);
    entry.allotted = Math.min(entry.unpaired, room);
    sum[entry.kind] += entry.allotted;
  }
  return sum;
}

function pair(buys: readonly EligiblePiece[], sells: readonly EligiblePiece[]): Pairing[] {
  const pairings: Pairing[] = [];
  let next = 0;
  for (const buy of buys) {
    for (let sell = sells[next]; sell !== undefined && buy.allotted > 0; sell = sells[next]) {
      const shares = Math.min(buy.allotted, sell.allotted);
      if (shares > 0) pairings.push({ buy: buy.piece, sell: sell.piece, shares });
      buy.allotted -= shares;
      buy.unpaired -= shares;
      sell.allotted -= shares;
      sell.unpaired -= shares;
      if (sell.allotted === 0) next += 1;
    }
  }
  return pairings;
}

function byKind(eligible: readonly EligiblePiece[], kinds: readonly InterestKind[]): EligiblePiece[] {
  return kinds.flatMap((kind) => eligible.filter((entry) => entry.kind === kind));
}

function pairLeftovers(late: Interest, sign: Sign, price: Price, contra: readonly EligiblePiece[]): Pairing[] {
  const eligible = eligiblePieces(late, sign, price).sort((a, b) => a.piece.stamp - b.piece.stamp);
  if (eligible.length === 0) return [];
  for (const entry of [...eligible, ...contra]) entry.allotted = entry.unpaired;
  return sign === BUY ? pair(eligible, contra) : pair(contra, eligible);
}

/** Rules 4752(d)(2)(G) and 4754(b)(2)(F): a deemed order that is filled in part moves the cross to its own price. */
function finalPrice(eligible: readonly EligiblePiece[]): Price | undefined {
  const last = eligible.findLast(({ unpaired, piece }) => unpaired < piece.shares);
  return last?.isDeemed && last.unpaired > 0 ? last.price : undefined;
}

export interface AllocationRules {
  /** It takes, in strict time priority, what the others leave. */
  readonly leftoversTo?: Interest;
  readonly imbalanceOnlyRanksLast?: boolean;
  /** Rule 4754(b)(6)(D). */
  readonly imbalanceOnlyAtCrossPrice?: boolean;
}

/** Who trades with whom, and at what price. */
export function allocate(
  interest: Interest,
  chosen: Candidate,
  rules: AllocationRules,
): { price: Price; pairings: Pairing[] } {
  const { price, executed, sell } = chosen;
  const buys = inPriority(interest, BUY, price, rules);
  const sells = inPriority(interest, SELL, price, rules);
  const bought = allot(buys, executed, sell.onCross, Math.max(0, executed - sell.onCross - sell.continuous));
  const sold = allot(sells, executed, bought.onCross, bought.imbalanceOnly);
  const mayMismatch =
    (bought.imbalanceOnly > 0 && sold.onCross < executed) || (sold.imbalanceOnly > 0 && bought.onCross < executed);
  // Lined up from opposite ends, each side's imbalance-only shares face the other's on-cross shares.
  const kinds: InterestKind[] = ["imbalanceOnly", "continuous", "onCross"];
  const pairings = mayMismatch ? pair(byKind(buys, kinds), byKind(sells, kinds.toReversed())) : pair(buys, sells);
  const leftovers = [BUY, SELL].flatMap((sign) =>
    pairLeftovers(rules.leftoversTo ?? [], sign, price, opposite(sign) === BUY ? buys : sells),
  );
  return { price: finalPrice(buys) ?? finalPrice(sells) ?? price, pairings: pairings.concat(leftovers) };
}
