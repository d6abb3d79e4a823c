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
import { explainOrders } from "./order-reasons.ts";
import { stableOrderId, TrackedOrder } from "./tracked-order.ts";

interface OrderParty {
  readonly mpid?: string | null;
  readonly clientOrderId?: string | null;
  readonly openQuantity?: number;
}

/** Every edition's events for one symbol at one instant. */
interface InstantEvents {
  readonly symbol: string;
  readonly time: string;
  readonly events: [EditionRun, MarketEvent][];
}

const nameOf = ({ mpid, clientOrderId }: OrderParty): string => `${mpid} ${stableOrderId(clientOrderId ?? "")}`;

/**
 * Runs commands under several editions in step, so that a difference is explained at the instant when it arises.
 * An order is forgotten once it has ended the same way under every edition.
 */
export class Comparison {
  private readonly rulebooks: readonly Edition[];
  private readonly runs: readonly EditionRun[];
  private readonly crosses: Crosses;
  private readonly commands: CommandDifference[] = [];
  /** By symbol and name, the orders that are open under some edition. */
  private readonly open = new Map<string, Map<string, TrackedOrder>>();
  private readonly ended: TrackedOrder[] = [];
  private count = 0;

  constructor(rulebooks: readonly Edition[], date: string) {
    this.rulebooks = rulebooks;
    this.runs = rulebooks.map((rulebook) => new EditionRun(rulebook, date));
    this.crosses = new Crosses(rulebooks);
  }

  apply(command: Command): void {
    const instants = new Map<string, InstantEvents>();
    for (const run of this.runs) {
      for (const event of run.apply(command)) {
        const { symbol, time } = event;
        const instant = instants.get(time + symbol) ?? { symbol, time, events: [] };
        instants.set(time + symbol, instant);
        instant.events.push([run, event]);
      }
    }
    for (const key of [...instants.keys()].sort()) this.compare(instants.get(key) as InstantEvents);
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

  private readonly differs = (order: TrackedOrder): boolean =>
    differ(this.rulebooks.map((rulebook) => order.outcome(rulebook)));

  private compare(instant: InstantEvents): void {
    const open = this.open.get(instant.symbol) ?? new Map<string, TrackedOrder>();
    this.open.set(instant.symbol, open);
    const { orders, crosses, rejections } = this.record(instant, open);
    for (const pair of pairsOf(this.runs)) {
      const crossReasons = crosses.flatMap((cross) => this.crosses.explain(cross, pair, [...open.values()]));
      const rejected = rejections.filter(({ rulebook }) => pair.some((run) => run.rulebook === rulebook));
      explainOrders(orders, pair, { crossReasons, rejection: rejected.length === 1 ? rejected[0] : undefined });
    }
    for (const order of orders) {
      order.commitChanges();
      if (order.isOpen) continue;
      open.delete(nameOf(order));
      if (this.differs(order)) this.ended.push(order);
    }
  }

  private record({ symbol, events }: InstantEvents, open: Map<string, TrackedOrder>) {
    const [orders, crosses] = [new Set<TrackedOrder>(), new Set<CrossDifference>()];
    const rejections = new Map<Edition, MarketEventOf<"rejected">>();
    for (const [run, event] of events) {
      run.record(event);
      if (event.type === "cross") crosses.add(this.crosses.add(run.rulebook, event));
      if (event.type === "rejected" && event.clientOrderId === null) rejections.set(run.rulebook, event);
      for (const party of (event.type === "trade" ? [event.buy, event.sell] : [event]) as OrderParty[]) {
        const { mpid, clientOrderId, openQuantity } = party;
        if (!mpid || !clientOrderId) continue;
        const order = open.get(nameOf(party)) ?? new TrackedOrder(symbol, mpid, clientOrderId, this.count++);
        open.set(nameOf(party), order);
        orders.add(order);
        order.record(run.rulebook, event, openQuantity);
      }
    }
    return { orders: [...orders], crosses: [...crosses], rejections: this.recordRejections(rejections) };
  }

  private recordRejections(rejections: ReadonlyMap<Edition, MarketEventOf<"rejected">>): Reason[] {
    const [first] = rejections.values();
    if (first === undefined || rejections.size === this.rulebooks.length) return [];
    const { symbol, time, request } = first;
    const results = Object.fromEntries(
      this.rulebooks.map((each) => [each, rejections.has(each) ? "rejected" : "taken"]),
    );
    const reasons = [...rejections].map(([rulebook, rejection]) => reasonOf(rulebook, rejection));
    this.commands.push({ symbol, time, request, results, reasons });
    return reasons;
  }
}
