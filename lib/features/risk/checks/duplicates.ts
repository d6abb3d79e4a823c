import type { OrderCommand } from "../../../engine/commands.ts";
import { after, type Instant, isBefore, SECOND } from "../../../engine/time.ts";
import { shortDigest } from "../notices.ts";
import type { AdmissionState } from "./headroom.ts";

/** IM-6200-1(j). */
const WINDOW = 5 * SECOND;
/** A mark is a digest of an order's terms, and then one of its id. */
const TERMS_LENGTH = 9;
const ID_LENGTH = 5;
const MARK = new RegExp(`.{${TERMS_LENGTH + ID_LENGTH}}`, "g");
/** What fits in the gate's item. */
const MAX_CHARACTERS = 250_000;
const REQUEST_CHARACTERS = 48;

/** A member's orders of the last five seconds. */
export class RecentOrders {
  private readonly now: Instant;
  private readonly earlier: AdmissionState["recentOrders"];
  private readonly idsByTerms = new Map<string, string>();
  private marks = "";

  constructor(stored: AdmissionState["recentOrders"], now: Instant) {
    this.now = now;
    this.earlier = stored.filter(([at]) => isBefore(now, after(at, WINDOW)));
    for (const mark of this.earlier.flatMap(([, marks]) => marks.match(MARK) ?? [])) this.remember(mark);
  }

  static markOf(symbol: string, order: OrderCommand): string {
    const { side, quantity, price = null, orderType = "limit", timeInForce = "SDAY", attributes = {} } = order;
    const given = Object.entries(attributes).filter(([, value]) => value !== false);
    const terms = [symbol, side, quantity, price, orderType, timeInForce, given.sort(([a], [b]) => (a < b ? -1 : 1))];
    return shortDigest(terms, TERMS_LENGTH) + shortDigest(order.clientOrderId, ID_LENGTH);
  }

  /** The same id again is a retry, and no second order. */
  isDuplicate(mark: string): boolean {
    const id = this.idsByTerms.get(mark.slice(0, TERMS_LENGTH));
    return id !== undefined && id !== mark.slice(TERMS_LENGTH);
  }

  add(mark: string): void {
    this.remember(mark);
    this.marks += mark;
  }

  saved(): AdmissionState["recentOrders"] {
    const all = this.marks === "" ? this.earlier : [...this.earlier, [this.now, this.marks] as const];
    let room = MAX_CHARACTERS;
    const lastLeftOut = all.findLastIndex(([, marks]) => {
      room -= marks.length + REQUEST_CHARACTERS;
      return room < 0;
    });
    return all.slice(lastLeftOut + 1);
  }

  private remember(mark: string): void {
    this.idsByTerms.set(mark.slice(0, TERMS_LENGTH), mark.slice(TERMS_LENGTH));
  }
}
