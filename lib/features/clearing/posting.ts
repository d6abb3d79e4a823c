import type { Tree } from "../../core/projections/tree/tree.ts";
import { sortable } from "../../core/store/table.ts";
import type { Edition } from "../../engine/commands.ts";
import type { EngineEvent, TradeBrokenEvent } from "../../engine/events.ts";
import type { Day } from "../../engine/time.ts";
import { type Contract, contractAway, contractOfTrade } from "./contract.ts";
import { isMidpointOrder } from "./liquidity.ts";
import { CLOSED, type Filed, PREFIXES, sumRows } from "./rows.ts";

/** What the ledger knows of its symbol, beside its rows. */
export interface Standing {
  edition: Edition;
  tier: 1 | 2;
  /** The days on which the venue was closed by order, or is to be. */
  closedDays: readonly Day[];
  lastTradeId: number;
  /** How many contracts without a `tradeId` of their own have been filed since that trade. */
  sinceTrade: number;
}

export function findTrade(tree: Tree, tradeId: number): Promise<Filed | undefined> {
  return tree.get<Filed>(PREFIXES.contracts + sortable(tradeId), () => true);
}

/** Enters a symbol's events in its ledger. */
export class Posting {
  readonly standing: Standing;
  private readonly tree: Tree;
  private readonly midpointOrders = new Set<number>();

  constructor(tree: Tree, standing: Standing) {
    this.tree = tree;
    this.standing = { ...standing };
  }

  async post(events: readonly EngineEvent[]): Promise<void> {
    for await (const orderId of this.tree.scan<number>(PREFIXES.midpointOrders)) this.midpointOrders.add(orderId);
    for (const event of events) {
      if (event.type === "tradeBroken") await this.reverse(event);
      else this.take(event);
    }
  }

  private take(event: EngineEvent): void {
    const { standing, midpointOrders } = this;
    if (event.type === "listed") {
      standing.edition = event.rulebook;
      standing.tier = event.tier;
    } else if (event.type === "closure") {
      const others = standing.closedDays.filter((day) => day !== event.date);
      standing.closedDays = event.lifted || event.marketClose !== null ? others : [...others, event.date];
    } else if (event.type === "accepted" && isMidpointOrder(event)) {
      midpointOrders.add(event.orderId);
      this.tree.add([[PREFIXES.midpointOrders + sortable(event.orderId), event.orderId]]);
    } else if (event.type === "trade") {
      this.lockIn(contractOfTrade(event, standing.edition, midpointOrders));
      this.forgetIfDone(event.buy);
      this.forgetIfDone(event.sell);
    } else if (event.type === "awayFill" || event.type === "errorPosition") {
      this.lockIn(contractAway(event, standing.edition));
    }
    if ("openQuantity" in event) this.forgetIfDone(event);
  }

  private forgetIfDone({ orderId, openQuantity }: { orderId: number; openQuantity: number }): void {
    if (openQuantity === 0 && this.midpointOrders.delete(orderId)) {
      this.tree.add([[PREFIXES.midpointOrders + sortable(orderId), CLOSED]]);
    }
  }

  private lockIn(contract: Contract): void {
    this.file(contract, contract.at.day);
    this.tree.add(sumRows(contract, 1));
  }

  /** The trade leaves the sums of its own day. If that day's file is out already, the present day's tells of it. */
  private async reverse({ tradeId, at }: TradeBrokenEvent): Promise<void> {
    const trade = await findTrade(this.tree, tradeId);
    if (trade === undefined || trade.brokenOn !== undefined) return;
    const broken = { ...trade, brokenOn: at.day };
    this.tree.add([[PREFIXES.contracts + trade.place, broken], ...sumRows(trade, -1)]);
    if (at.day > trade.at.day) this.file({ ...broken, isReversal: true }, at.day);
  }

  private file(contract: Contract, day: Day): void {
    const { standing } = this;
    this.tree.add([[PREFIXES.dayStarts + sortable(day), this.lastPlace()]]);
    if (contract.tradeId === null || contract.isReversal) standing.sinceTrade += 1;
    else Object.assign(standing, { lastTradeId: contract.tradeId, sinceTrade: 0 });
    const place = this.lastPlace();
    this.tree.add([[PREFIXES.contracts + place, { ...contract, place }]]);
  }

  private lastPlace(): string {
    const { lastTradeId, sinceTrade } = this.standing;
    return sortable(lastTradeId) + (sinceTrade === 0 ? "" : sortable(sinceTrade));
  }
}
