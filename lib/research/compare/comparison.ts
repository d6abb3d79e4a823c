import type { Edition } from "../../engine/index.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent, MarketEventOf } from "../../protocol/events.ts";
import { Crosses } from "./crosses.ts";
import {
  type CommandDifference,
  type CrossDifference,
  type Differences,
  differ,
  pairsOf,
  type Reason,
  reasonOf,
} from "./differences.ts";
import { EditionRun } from "./edition-run.ts";
import { compareBooks } from "./final-book.ts";
import { FollowedOrder, lastingId } from "./followed-order.ts";
import { explainOrders } from "./order-reasons.ts";

interface Named {
  readonly mpid?: string | null;
  readonly clientOrderId?: string | null;
  readonly openQuantity?: number;
}

/** All that the editions say of one symbol at one instant. */
interface Moment {
  readonly symbol: string;
  readonly time: string;
  readonly said: [EditionRun, MarketEvent][];
}

const nameOf = ({ mpid, clientOrderId }: Named): string => `${mpid} ${lastingId(clientOrderId ?? "")}`;

/**
 * Runs commands under several editions in step, so that a difference is explained at the instant when it arises.
 * An order is forgotten once it has ended alike everywhere.
 */
export class Comparison {
  private readonly rulebooks: readonly Edition[];
  private readonly runs: readonly EditionRun[];
  private readonly crosses: Crosses;
  private readonly commands: CommandDifference[] = [];
  /** By symbol and name, the orders that are open under some edition. */
  private readonly open = new Map<string, Map<string, FollowedOrder>>();
  private readonly ended: FollowedOrder[] = [];
  private count = 0;

  constructor(rulebooks: readonly Edition[], date: string) {
    this.rulebooks = rulebooks;
    this.runs = rulebooks.map((rulebook) => new EditionRun(rulebook, date));
    this.crosses = new Crosses(rulebooks);
  }

  apply(command: Command): void {
    const moments = new Map<string, Moment>();
    for (const run of this.runs) {
      for (const event of run.apply(command)) {
        const { symbol, time } = event;
        const moment = moments.get(time + symbol) ?? { symbol, time, said: [] };
        moments.set(time + symbol, moment);
        moment.said.push([run, event]);
      }
    }
    for (const key of [...moments.keys()].sort()) this.compare(moments.get(key) as Moment);
  }

  /** Call it once, after the last command. */
  finish(): Differences {
    const { rulebooks, runs, commands } = this;
    const book = [...this.open].flatMap(([symbol, open]) =>
      compareBooks(symbol, runs, (piece) => open.get(nameOf(piece))),
    );
    const stillOpen = [...this.open.values()].flatMap((open) => [...open.values()].filter(this.differs));
    const orders = [...this.ended, ...stillOpen].sort((a, b) => a.number - b.number);
    return {
      rulebooks,
      totals: Object.fromEntries(runs.map(({ rulebook, totals }) => [rulebook, totals])),
      commands,
      crosses: this.crosses.differences(),
      orders: orders.map((order) => order.difference(rulebooks)),
      book,
    };
  }

  private readonly differs = (order: FollowedOrder): boolean =>
    differ(this.rulebooks.map((rulebook) => order.outcome(rulebook)));

  private compare(moment: Moment): void {
    const open = this.open.get(moment.symbol) ?? new Map<string, FollowedOrder>();
    this.open.set(moment.symbol, open);
    const { orders, crosses, refusals } = this.learn(moment, open);
    for (const pair of pairsOf(this.runs)) {
      const ofCross = crosses.flatMap((cross) => this.crosses.explain(cross, pair, [...open.values()]));
      const refused = refusals.filter(({ rulebook }) => pair.some((run) => run.rulebook === rulebook));
      explainOrders(orders, pair, { ofCross, refusal: refused.length === 1 ? refused[0] : undefined });
    }
    for (const order of orders) {
      order.endTurn();
      if (order.isOpen) continue;
      open.delete(nameOf(order));
      if (this.differs(order)) this.ended.push(order);
    }
  }

  private learn({ symbol, said }: Moment, open: Map<string, FollowedOrder>) {
    const [orders, crosses] = [new Set<FollowedOrder>(), new Set<CrossDifference>()];
    const refusals = new Map<Edition, MarketEventOf<"rejected">>();
    for (const [run, event] of said) {
      run.learn(event);
      if (event.type === "cross") crosses.add(this.crosses.add(run.rulebook, event));
      if (event.type === "rejected" && event.clientOrderId === null) refusals.set(run.rulebook, event);
      for (const party of (event.type === "trade" ? [event.buy, event.sell] : [event]) as Named[]) {
        const { mpid, clientOrderId, openQuantity } = party;
        if (!mpid || !clientOrderId) continue;
        const order = open.get(nameOf(party)) ?? new FollowedOrder(symbol, mpid, clientOrderId, this.count++);
        open.set(nameOf(party), order);
        orders.add(order);
        order.learn(run.rulebook, event, openQuantity);
      }
    }
    return { orders: [...orders], crosses: [...crosses], refusals: this.noteRefusals(refusals) };
  }

  private noteRefusals(refusals: ReadonlyMap<Edition, MarketEventOf<"rejected">>): Reason[] {
    const [first] = refusals.values();
    if (first === undefined || refusals.size === this.rulebooks.length) return [];
    const { symbol, time, request } = first;
    const results = Object.fromEntries(this.rulebooks.map((each) => [each, refusals.has(each) ? "rejected" : "taken"]));
    const reasons = [...refusals].map(([rulebook, refusal]) => reasonOf(rulebook, refusal));
    this.commands.push({ symbol, time, request, results, reasons });
    return reasons;
  }
}
