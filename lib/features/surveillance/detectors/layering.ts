import type {
  AwayFillEvent,
  BuyOrSell,
  CancelledEvent,
  DisplayedEvent,
  EngineEvent,
  ReplacedEvent,
  TradeEvent,
} from "../../../engine/events.ts";
import { isBetterPrice, oppositeSide } from "../../../engine/prices.ts";
import { elapsed, type Instant } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { groupDigits } from "../../../formats/text/counts.ts";
import type { Finding } from "../alert.ts";
import { BOTH_SIDES, type MarketContext, type RecentOrder } from "./market-context.ts";
import { LAYERING } from "./thresholds.ts";

/** One of the rule's Displayed Orders. */
interface Layer {
  readonly entry: RecentOrder["entry"];
  readonly price: Price;
  /** The national best price on its side, before it came. */
  readonly bestBefore: Price | null;
  shares: Shares;
}

/** A pattern that meets the first three of the rule's four conditions, and awaits the cancellations. */
interface Suspicion {
  /** Their `shares` are those that are still open. */
  readonly layers: Layer[];
  readonly layeredShares: Shares;
  readonly mpids: string[];
  readonly events: EngineEvent[];
  executions: number;
  executedShares: Shares;
  executedAt: Instant;
  cancelledShares: Shares;
}

/** Both records are keyed by side and party. */
export interface LayeringState {
  readonly layers: Record<string, Layer[]>;
  readonly suspicions: Record<string, Suspicion>;
}

interface Party {
  readonly mpid: string;
  readonly orderId: number;
  readonly openQuantity: Shares;
}

const keyOf = (context: MarketContext, party: { readonly mpid: string }, side: BuyOrSell) =>
  `${side} ${context.partyOf(party)}`;
const sharesOf = (layers: readonly Layer[]) => layers.reduce((sum, { shares }) => sum + shares, 0);
const pricesOf = (layers: readonly Layer[]) => new Set(layers.map(({ price }) => price)).size;

/**
 * Rule 2170(a)(i)(a), Type 1: orders at several prices, an execution on the other side, and then their cancellation.
 */
export function detectLayering(state: LayeringState, context: MarketContext, event: EngineEvent): Finding | undefined {
  if (event.type === "displayed") addLayer(state, context, event);
  else if (event.type === "awayFill")
    recordExecution(state, context, event, event, event.side === "buy" ? "buy" : "sell");
  else if (event.type === "trade")
    for (const side of BOTH_SIDES) recordExecution(state, context, event, event[side], side);
  else if (event.type === "cancelled" || event.type === "replaced") {
    const [buying, selling] = BOTH_SIDES.map((side) => recordWithdrawal(state, context, event, side));
    return buying ?? selling;
  }
  return undefined;
}

function addLayer({ layers }: LayeringState, context: MarketContext, shown: DisplayedEvent): void {
  const order = context.newlyShown(shown);
  if (order === undefined) return;
  const key = keyOf(context, order.entry, shown.side);
  const layer = { entry: order.entry, price: shown.price, bestBefore: order.nbbo[shown.side], shares: shown.quantity };
  layers[key] = [...recentLayers(layers[key], shown.at), layer].slice(-LAYERING.maxOrders);
}

function recentLayers(layers: readonly Layer[] | undefined, now: Instant): Layer[] {
  return (layers ?? []).filter(({ shares, entry }) => shares > 0 && elapsed(entry.at, now) <= LAYERING.enteredWithin);
}

/** Reduces the order's layer to at most `left` shares, and returns the number of shares removed. */
function shrink(layers: readonly Layer[] | undefined, orderId: number, left: (layer: Layer) => Shares): Shares {
  const layer = layers?.findLast(({ entry }) => entry.orderId === orderId);
  if (layer === undefined) return 0;
  const lost = Math.max(0, layer.shares - left(layer));
  layer.shares -= lost;
  return lost;
}

function openSuspicion({ suspicions }: LayeringState, key: string, now: Instant): Suspicion | undefined {
  const suspicion = suspicions[key];
  if (suspicion === undefined || elapsed(suspicion.executedAt, now) <= LAYERING.cancelledWithin) return suspicion;
  delete suspicions[key];
  return undefined;
}

function recordExecution(
  state: LayeringState,
  context: MarketContext,
  execution: TradeEvent | AwayFillEvent,
  party: Party,
  side: BuyOrSell,
): void {
  const own = keyOf(context, party, side);
  for (const layers of [state.layers[own], state.suspicions[own]?.layers]) {
    shrink(layers, party.orderId, () => party.openQuantity);
  }
  const key = keyOf(context, party, oppositeSide(side));
  const layers = recentLayers(state.layers[key], execution.at);
  const earlier = openSuspicion(state, key, execution.at);
  const contraShares = execution.quantity + sharesOf(recentLayers(state.layers[own], execution.at));
  const suspicion = earlier ?? suspicionOf(context, layers, oppositeSide(side), contraShares, execution.at);
  if (suspicion === undefined) return;
  state.suspicions[key] = suspicion;
  suspicion.executedShares += execution.quantity;
  // An execution extends the deadline only while the layers are recent, so that no suspicion lasts all day.
  if (recentLayers(suspicion.layers, execution.at).length > 0) suspicion.executedAt = execution.at;
  if (!suspicion.mpids.includes(party.mpid)) suspicion.mpids.push(party.mpid);
  if (++suspicion.executions > LAYERING.maxOrders) return;
  const entry = context.order(party.orderId)?.entry;
  suspicion.events.push(...(entry ? [entry] : []), execution);
}

function suspicionOf(
  context: MarketContext,
  layers: readonly Layer[],
  side: BuyOrSell,
  contraShares: Shares,
  at: Instant,
): Suspicion | undefined {
  const layeredShares = sharesOf(layers);
  if (pricesOf(layers) < LAYERING.minPrices || layeredShares < LAYERING.minSizeMultiple * contraShares)
    return undefined;
  if (!changedSupplyAndDemand(context, layers, side)) return undefined;
  return {
    layers: layers.map((layer) => ({ ...layer })),
    layeredShares,
    mpids: layers.map(({ entry }) => entry.mpid),
    events: layers.map(({ entry }) => entry),
    executions: 0,
    executedShares: 0,
    executedAt: at,
    cancelledShares: 0,
  };
}

/** The rule's second condition: the layers are a large part of the depth, or the best price has moved their way. */
function changedSupplyAndDemand(context: MarketContext, layers: readonly Layer[], side: BuyOrSell): boolean {
  const [before, now] = [layers[0]?.bestBefore ?? null, context.nationalBest(side)];
  if (before !== null && now !== null && isBetterPrice(side, now, before)) return true;
  const worst = layers.map(({ price }) => price).reduce((a, b) => (isBetterPrice(side, a, b) ? b : a));
  return 100 * sharesOf(layers) >= LAYERING.minDepthPercent * context.depthThrough(side, worst);
}

function recordWithdrawal(
  state: LayeringState,
  context: MarketContext,
  event: CancelledEvent | ReplacedEvent,
  side: BuyOrSell,
): Finding | undefined {
  const key = keyOf(context, event, side);
  const losesPriority = event.type === "replaced" && !event.priorityKept;
  shrink(state.layers[key], event.orderId, () => (losesPriority ? 0 : event.openQuantity));
  const suspicion = openSuspicion(state, key, event.at);
  if (suspicion === undefined) return undefined;
  // Moving an order away from the market counts as cancelling it.
  const newPrice = event.type === "replaced" ? event.price : null;
  const left = ({ price }: Layer) =>
    newPrice !== null && isBetterPrice(side, price, newPrice) ? 0 : event.openQuantity;
  const withdrawn = shrink(suspicion.layers, event.orderId, left);
  if (withdrawn === 0 || (event.type === "cancelled" && event.reason !== "requested")) return undefined;
  suspicion.cancelledShares += withdrawn;
  if (suspicion.events.length < 5 * LAYERING.maxOrders) suspicion.events.push(event);
  if (100 * suspicion.cancelledShares < LAYERING.minCancelledPercent * suspicion.layeredShares) return undefined;
  delete state.suspicions[key];
  delete state.layers[key];
  return findingOf(suspicion, side);
}

function findingOf(suspicion: Suspicion, side: BuyOrSell): Finding {
  const { layers, layeredShares, executedShares, cancelledShares, mpids, events } = suspicion;
  const [showed, traded] = side === "buy" ? ["Bid for", "sold"] : ["Offered", "bought"];
  const summary =
    `${showed} ${groupDigits(layeredShares)} shares at ${pricesOf(layers)} prices, ` +
    `${traded} ${groupDigits(executedShares)}, and then withdrew ${groupDigits(cancelledShares)}`;
  return { kind: "layering", rule: "2170(a)(i)(a)", mpids, summary, events };
}
