import type { Tree } from "../../../core/projections/tree/tree.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Edition } from "../../../engine/commands.ts";
import type { EngineEvent, TradeBrokenEvent } from "../../../engine/events.ts";
import type { Day } from "../../../engine/time.ts";
import { type Contract, contractOfAwayFill, contractOfTrade } from "../contract.ts";
import { isMidpointOrder } from "../liquidity.ts";
import { CLOSED, PREFIXES, type StoredContract, totalRowsOf } from "./rows.ts";

/** What the ledger remembers about its symbol between batches, besides its rows. */
export interface PostingState {
  edition: Edition;
  tier: 1 | 2;
  /** The days on which the venue was closed by order, or is to be. */
  closedDays: readonly Day[];
  lastTradeId: number;
  /** How many contracts without a `tradeId` of their own have been stored since that trade. */
  sinceTrade: number;
}

export function findTrade(tree: Tree, tradeId: number): Promise<StoredContract | undefined> {
  return tree.get<StoredContract>(PREFIXES.contracts + sortable(tradeId), () => true);
}

/** Posts a symbol's events to its ledger. */
export class Posting {
  readonly state: PostingState;
  private readonly tree: Tree;
  private readonly midpointOrders = new Set<number>();

  constructor(tree: Tree, state: PostingState) {
    this.tree = tree;
    this.state = { ...state };
  }

  async post(events: readonly EngineEvent[]): Promise<void> {
    for await (const orderId of this.tree.scan<number>(PREFIXES.midpointOrders)) this.midpointOrders.add(orderId);
    for (const event of events) {
      if (event.type === "tradeBroken") await this.reverse(event);
      else this.postEvent(event);
    }
  }

  private postEvent(event: EngineEvent): void {
    const { state, midpointOrders } = this;
    if (event.type === "listed") {
      state.edition = event.rulebook;
      state.tier = event.tier;
    } else if (event.type === "closure") {
      const others = state.closedDays.filter((day) => day !== event.date);
      state.closedDays = event.lifted || event.marketClose !== null ? others : [...others, event.date];
    } else if (event.type === "accepted" && isMidpointOrder(event)) {
      midpointOrders.add(event.orderId);
      this.tree.add([[PREFIXES.midpointOrders + sortable(event.orderId), event.orderId]]);
    } else if (event.type === "trade") {
      this.lockIn(contractOfTrade(event, state.edition, midpointOrders));
      this.forgetIfDone(event.buy);
      this.forgetIfDone(event.sell);
    } else if (event.type === "awayFill" || event.type === "errorPosition") {
      this.lockIn(contractOfAwayFill(event, state.edition));
    }
    if ("openQuantity" in event) this.forgetIfDone(event);
  }

  private forgetIfDone({ orderId, openQuantity }: { orderId: number; openQuantity: number }): void {
    if (openQuantity === 0 && this.midpointOrders.delete(orderId)) {
      this.tree.add([[PREFIXES.midpointOrders + sortable(orderId), CLOSED]]);
    }
  }

  private lockIn(contract: Contract): void {
    this.store(contract, contract.at.day);
    this.tree.add(totalRowsOf(contract, 1));
  }

  /** Subtracts the trade from its own day's sums. A break on a later day is also listed there, as a reversal. */
  private async reverse({ tradeId, at }: TradeBrokenEvent): Promise<void> {
    const trade = await findTrade(this.tree, tradeId);
    if (trade === undefined || trade.brokenOn !== undefined) return;
    const broken = { ...trade, brokenOn: at.day };
    this.tree.add([[PREFIXES.contracts + trade.place, broken], ...totalRowsOf(trade, -1)]);
    if (at.day > trade.at.day) this.store({ ...broken, isReversal: true }, at.day);
  }

  private store(contract: Contract, day: Day): void {
    const { state } = this;
    this.tree.add([[PREFIXES.dayStarts + sortable(day), this.lastSortKey()]]);
    if (contract.tradeId === null || contract.isReversal) state.sinceTrade += 1;
    else Object.assign(state, { lastTradeId: contract.tradeId, sinceTrade: 0 });
    const sortKey = this.lastSortKey();
    this.tree.add([[PREFIXES.contracts + sortKey, { ...contract, place: sortKey }]]);
  }

  private lastSortKey(): string {
    const { lastTradeId, sinceTrade } = this.state;
    return sortable(lastTradeId) + (sinceTrade === 0 ? "" : sortable(sinceTrade));
  }
}
