import { mapConcurrently } from "../../core/platform/concurrency.ts";
import { sha256 } from "../../core/platform/digest.ts";
import { type PackedItem, packItem, unpackItem } from "../../core/projections/checkpoint.ts";
import { batchesAfter } from "../../core/projections/cursor.ts";
import type { Services } from "../../core/services.ts";
import { sortable, Table } from "../../core/store/table.ts";
import type { Day } from "../../engine/time.ts";
import { allMembers } from "../members/members.ts";
import type { Alert, Firms } from "./alert.ts";
import { MarketWatch, type WatchState } from "./market-watch.ts";
import { SavedState } from "./saved-state.ts";

/** The prefix of the stored alerts' keys. Raising its number makes every symbol's alerts be computed again. */
const ALERTS_KEY_PREFIX = "alerts#1";
const EVENTS_PER_BATCH = 2_000;
const PUTS_AT_ONCE = 8;

/** A firm is named by its Primary MPID. */
export async function readFirms(services: Services): Promise<Firms> {
  const firms = new Map<string, string>();
  for (const { mpid, firm } of await allMembers(services)) if (firm) firms.set(firm, firm).set(mpid, firm);
  return firms;
}

/** A symbol's alerts, computed from its journal when they are requested. */
export class SymbolAlerts {
  private readonly services: Services;
  private readonly symbol: string;
  private readonly firms: Firms;
  /** Includes a digest of the firms, so that the journal is read again when they change. */
  private readonly name: string;
  private readonly items: Table<PackedItem>;
  private watch = new MarketWatch();

  constructor(services: Services, symbol: string, firms: Firms) {
    const digest = sha256(JSON.stringify([...firms]), "base64url");
    this.services = services;
    this.symbol = symbol;
    this.firms = firms;
    this.name = `${ALERTS_KEY_PREFIX}#${digest.slice(0, 16)}`;
    this.items = new Table(services, "views");
  }

  /**
   * Returns false if time ran out, and the next call continues from there. Alerts are stored before the state that
   * counts them.
   */
  async catchUp(hasTime: () => boolean): Promise<boolean> {
    const savedState = new SavedState<WatchState>(this.services, this.symbol, this.name);
    let { cursor, state } = await savedState.read();
    this.watch = new MarketWatch(this.firms, state);
    let [hasRaised, isComplete] = [false, true];
    for await (const { events, end } of batchesAfter(this.services, this.symbol, cursor, EVENTS_PER_BATCH)) {
      const alerts = events.flatMap((event) => this.watch.apply(event));
      await mapConcurrently(alerts, PUTS_AT_ONCE, (alert) =>
        this.items.put(packItem(this.keyOf(alert.alertId), JSON.stringify(alert))),
      );
      hasRaised ||= alerts.length > 0;
      cursor = end;
      isComplete = events.length < EVENTS_PER_BATCH || hasTime();
      if (!isComplete) break;
    }
    if (hasRaised || !isComplete || savedState.isDue(cursor)) await savedState.save(cursor, this.watch.save());
    return isComplete;
  }

  /** The alerts that `catchUp` has found after `alertId`, oldest first. */
  async *after(alertId: number, day?: Day): AsyncGenerator<Alert> {
    const ids = this.watch.alertIds(day);
    if (ids === undefined || alertId >= ids.last) return;
    const between = [this.keyOf(Math.max(ids.first, alertId + 1)).sk, this.keyOf(ids.last).sk] as const;
    for await (const item of this.items.query({ pk: this.symbol, between, limit: 250 })) yield unpackItem(item);
  }

  /** Undefined unless it has been stored, by this reader or another. */
  async find(alertId: number): Promise<Alert | undefined> {
    const item = await this.items.get(this.keyOf(alertId));
    return item && unpackItem(item);
  }

  private keyOf(alertId: number) {
    return { pk: this.symbol, sk: `${this.name}#alert#${sortable(alertId)}` };
  }
}
