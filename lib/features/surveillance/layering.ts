import type {
  AwayFillEvent,
  BuyOrSell,
  CancelledEvent,
  DisplayedEvent,
  EngineEvent,
  ReplacedEvent,
  TradeEvent,
} from "../../engine/events.ts";
import { elapsed, type Instant } from "../../engine/time.ts";
import type { Price, Shares } from "../../engine/units.ts";
import { groupDigits } from "../../formats/text/counts.ts";
import type { Finding } from "./alert.ts";
import { BOTH_SIDES, isBetter, type MarketContext, opposite, type RecentOrder } from "./market-context.ts";
import { LAYERING } from "./thresholds.ts";

/** One of the rule's Displayed Orders. */
interface Layer {
  readonly entry: RecentOrder["entry"];
  readonly price: Price;
  /** The national best price on its side, before it came. */
  readonly bestBefore: Price | null;
  shares: Shares;
}

/** The first three of the rule's four facts. */
interface Suspicion {
  /** Their `shares` are those that still stand. */
  readonly layers: Layer[];
  readonly layeredShares: Shares;
  readonly mpids: string[];
  readonly events: EngineEvent[];
  executions: number;
  executedShares: Shares;
  executedAt: Instant;
  cancelledShares: Shares;
}

/** Both by party and side. */
export interface LayeringState {
  readonly layers: Record<string, Layer[]>;
  readonly suspicions: Record<string, Suspicion>;
}

interface Party {
  readonly mpid: string;
  readonly orderId: number;
  readonly openQuantity: Shares;
}

const keyOf = (scene: MarketContext, party: { readonly mpid: string }, side: BuyOrSell) =>
  `${side} ${scene.partyOf(party)}`;
const sharesOf = (layers: readonly Layer[]) => layers.reduce((sum, { shares }) => sum + shares, 0);
const pricesOf = (layers: readonly Layer[]) => new Set(layers.map(({ price }) => price)).size;

/** Rule 2170(a)(i)(a), Type 1: orders at several prices, an execution on the other side, and then the orders go. */
export function watchLayering(state: LayeringState, scene: MarketContext, event: EngineEvent): Finding | undefined {
  if (event.type === "displayed") addLayer(state, scene, event);
  else if (event.type === "awayFill") noteExecution(state, scene, event, event, event.side === "buy" ? "buy" : "sell");
  else if (event.type === "trade") for (const side of BOTH_SIDES) noteExecution(state, scene, event, event[side], side);
  else if (event.type === "cancelled" || event.type === "replaced") {
    const [buying, selling] = BOTH_SIDES.map((side) => noteWithdrawal(state, scene, event, side));
    return buying ?? selling;
  }
  return undefined;
}

function addLayer({ layers }: LayeringState, scene: MarketContext, shown: DisplayedEvent): void {
  const order = scene.newlyShown(shown);
  if (order === undefined) return;
  const key = keyOf(scene, order.entry, shown.side);
  const layer = { entry: order.entry, price: shown.price, bestBefore: order.nbbo[shown.side], shares: shown.quantity };
  layers[key] = [...standing(layers[key], shown.at), layer].slice(-LAYERING.mostOrders);
}

function standing(layers: readonly Layer[] | undefined, now: Instant): Layer[] {
  return (layers ?? []).filter(({ shares, entry }) => shares > 0 && elapsed(entry.at, now) <= LAYERING.enteredWithin);
}

/** Gives the shares by which the order's layer has shrunk, now that it has `left` at most. */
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

function noteExecution(
  state: LayeringState,
  scene: MarketContext,
  execution: TradeEvent | AwayFillEvent,
  party: Party,
  side: BuyOrSell,
): void {
  const own = keyOf(scene, party, side);
  for (const layers of [state.layers[own], state.suspicions[own]?.layers]) {
    shrink(layers, party.orderId, () => party.openQuantity);
  }
  const key = keyOf(scene, party, opposite(side));
  const layers = standing(state.layers[key], execution.at);
  const earlier = openSuspicion(state, key, execution.at);
  const contraShares = execution.quantity + sharesOf(standing(state.layers[own], execution.at));
  const suspicion = earlier ?? suspicionOf(scene, layers, opposite(side), contraShares, execution.at);
  if (suspicion === undefined) return;
  state.suspicions[key] = suspicion;
  suspicion.executedShares += execution.quantity;
  // An execution gives more time only while the layers are fresh, so that no suspicion lasts all day.
  if (standing(suspicion.layers, execution.at).length > 0) suspicion.executedAt = execution.at;
  if (!suspicion.mpids.includes(party.mpid)) suspicion.mpids.push(party.mpid);
  if (++suspicion.executions > LAYERING.mostOrders) return;
  const entry = scene.order(party.orderId)?.entry;
  suspicion.events.push(...(entry ? [entry] : []), execution);
}

function suspicionOf(
  scene: MarketContext,
  layers: readonly Layer[],
  side: BuyOrSell,
  contraShares: Shares,
  at: Instant,
): Suspicion | undefined {
  const layeredShares = sharesOf(layers);
  if (pricesOf(layers) < LAYERING.leastPrices || layeredShares < LAYERING.leastSizeMultiple * contraShares)
    return undefined;
  if (!changedSupplyAndDemand(scene, layers, side)) return undefined;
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

/** The rule's second fact: the layers weigh in the book, or the best price on their side has moved their way. */
function changedSupplyAndDemand(scene: MarketContext, layers: readonly Layer[], side: BuyOrSell): boolean {
  const [before, now] = [layers[0]?.bestBefore ?? null, scene.nationalBest(side)];
  if (before !== null && now !== null && isBetter(side, now, before)) return true;
  const worst = layers.map(({ price }) => price).reduce((a, b) => (isBetter(side, a, b) ? b : a));
  return 100 * sharesOf(layers) >= LAYERING.leastDepthPercent * scene.depthThrough(side, worst);
}

function noteWithdrawal(
  state: LayeringState,
  scene: MarketContext,
  event: CancelledEvent | ReplacedEvent,
  side: BuyOrSell,
): Finding | undefined {
  const key = keyOf(scene, event, side);
  const isEnteredAnew = event.type === "replaced" && !event.priorityKept;
  shrink(state.layers[key], event.orderId, () => (isEnteredAnew ? 0 : event.openQuantity));
  const suspicion = openSuspicion(state, key, event.at);
  if (suspicion === undefined) return undefined;
  // To move an order away from the market is as good as to cancel it.
  const newPrice = event.type === "replaced" ? event.price : null;
  const left = ({ price }: Layer) => (newPrice !== null && isBetter(side, price, newPrice) ? 0 : event.openQuantity);
  const withdrawn = shrink(suspicion.layers, event.orderId, left);
  if (withdrawn === 0 || (event.type === "cancelled" && event.reason !== "requested")) return undefined;
  suspicion.cancelledShares += withdrawn;
  if (suspicion.events.length < 5 * LAYERING.mostOrders) suspicion.events.push(event);
  if (100 * suspicion.cancelledShares < LAYERING.leastCancelledPercent * suspicion.layeredShares) return undefined;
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
