import type { OrderCommand } from "../../../engine/commands.ts";
import { after, type Instant, isBefore, SECOND } from "../../../engine/time.ts";
import { comparableTerms } from "../../orders/views/order.ts";
import { shortDigest } from "../notices.ts";
import type { AdmissionState } from "./headroom.ts";

/** IM-6200-1(j). */
const WINDOW = 5 * SECOND;
/** A fingerprint is a digest of an order's terms, followed by a digest of its id. */
const TERMS_LENGTH = 9;
const ID_LENGTH = 5;
const FINGERPRINT = new RegExp(`.{${TERMS_LENGTH + ID_LENGTH}}`, "g");
/** The most that fits in the stored `AdmissionState`. */
const MAX_CHARACTERS = 250_000;
const OVERHEAD_CHARACTERS_PER_REQUEST = 48;

/** A member's orders of the last five seconds. */
export class RecentOrders {
  private readonly now: Instant;
  private readonly earlier: AdmissionState["recentOrders"];
  private readonly idsByTerms = new Map<string, string>();
  private fingerprints = "";

  constructor(stored: AdmissionState["recentOrders"], now: Instant) {
    this.now = now;
    this.earlier = stored.filter(([at]) => isBefore(now, after(at, WINDOW)));
    for (const fingerprint of this.earlier.flatMap(([, fingerprints]) => fingerprints.match(FINGERPRINT) ?? []))
      this.remember(fingerprint);
  }

  static fingerprintOf(symbol: string, order: OrderCommand): string {
    const terms = [symbol, ...comparableTerms(order)];
    return shortDigest(terms, TERMS_LENGTH) + shortDigest(order.clientOrderId, ID_LENGTH);
  }

  /** The same terms under the same id are a retry, not a duplicate. */
  isDuplicate(fingerprint: string): boolean {
    const id = this.idsByTerms.get(fingerprint.slice(0, TERMS_LENGTH));
    return id !== undefined && id !== fingerprint.slice(TERMS_LENGTH);
  }

  add(fingerprint: string): void {
    this.remember(fingerprint);
    this.fingerprints += fingerprint;
  }

  save(): AdmissionState["recentOrders"] {
    const all = this.fingerprints === "" ? this.earlier : [...this.earlier, [this.now, this.fingerprints] as const];
    let charactersLeft = MAX_CHARACTERS;
    const lastLeftOut = all.findLastIndex(([, fingerprints]) => {
      charactersLeft -= fingerprints.length + OVERHEAD_CHARACTERS_PER_REQUEST;
      return charactersLeft < 0;
    });
    return all.slice(lastLeftOut + 1);
  }

  private remember(fingerprint: string): void {
    this.idsByTerms.set(fingerprint.slice(0, TERMS_LENGTH), fingerprint.slice(TERMS_LENGTH));
  }
}
