import { isDeepStrictEqual } from "node:util";
import type { EngineEvent, ImbalanceEvent, MarketMakerEvent, StatusEvent } from "../../engine/events.ts";
import { compareInstants, SECOND } from "../../engine/time.ts";
import {
  type DirectoryTerms,
  directoryEntry,
  fitsMpidField,
  imbalanceIndicator,
  participantPosition,
  tradingState,
} from "./codes.ts";
import type { ItchBody } from "./messages.ts";

type Halt = Pick<StatusEvent, "halted" | "code" | "period" | "resumesAt">;

const NOT_HALTED: Halt = { halted: false, code: null, period: null, resumesAt: null };

export interface SavedStatus {
  readonly listing?: DirectoryTerms;
  readonly status?: Halt;
  readonly isRestricted: boolean;
  readonly extensions: number;
  readonly positions: readonly (readonly [mpid: string, position: ItchBody])[];
  readonly sent: readonly (readonly [type: string, text: string])[];
}

function termsOf({ symbol, listingMarket, roundLot, securityType, luld, tier }: DirectoryTerms): DirectoryTerms {
  return { symbol, listingMarket, roundLot, securityType, luld, tier };
}

function isOffering(status: Halt | undefined): boolean {
  return status?.code?.startsWith("IPO") ?? false;
}

/** The messages about one stock's terms and state. Each is sent when it changes, and again as a day begins. */
export class StockStatus {
  private readonly stock: string;
  private listing: DirectoryTerms | undefined;
  private status: Halt | undefined;
  private isRestricted: boolean;
  private extensions: number;
  /** By MPID. */
  private readonly positions: Map<string, ItchBody>;
  /** The last message of each type. */
  private readonly sent: Map<string, string>;

  constructor(stock: string, saved?: SavedStatus) {
    this.stock = stock;
    this.listing = saved?.listing;
    this.status = saved?.status;
    this.isRestricted = saved?.isRestricted ?? false;
    this.extensions = saved?.extensions ?? 0;
    this.positions = new Map(saved?.positions);
    this.sent = new Map(saved?.sent);
  }

  save(): SavedStatus {
    const { listing, status, isRestricted, extensions } = this;
    return { listing, status, isRestricted, extensions, positions: [...this.positions], sent: [...this.sent] };
  }

  /** A stock that has had no event yet. It is not halted, or it would have had one. */
  list(terms: DirectoryTerms): ItchBody[] {
    this.listing = termsOf(terms);
    this.status = NOT_HALTED;
    return this.beginDay();
  }

  beginDay(): ItchBody[] {
    this.sent.clear();
    const shortSaleTest = this.shortSaleTest(this.isRestricted ? "2" : "0");
    return [...this.directory(), shortSaleTest, ...this.tradingAction(), ...this.positions.values()];
  }

  translate(event: EngineEvent): ItchBody[] {
    switch (event.type) {
      case "listed": {
        const isNew = this.listing === undefined;
        this.listing = termsOf(event);
        return isNew ? this.beginDay() : this.directory();
      }
      case "status":
        return this.changeStatus(event);
      case "shortSaleTest":
        this.isRestricted = event.active;
        return [this.shortSaleTest(event.active ? "1" : "0")];
      case "marketMaker":
        return this.changePosition(event);
      case "imbalance":
        return [...this.collars(event), imbalanceIndicator(event)];
      default:
        return [];
    }
  }

  private changeStatus(status: StatusEvent): ItchBody[] {
    const before = this.status;
    this.status = status;
    if (status.period !== "extended") this.extensions = 0;
    else if (status.resumesAt && before?.resumesAt && compareInstants(status.resumesAt, before.resumesAt) !== 0) {
      this.extensions += 1;
    }
    if (status.period === null) this.sent.delete("J");
    const directory = isOffering(status) ? this.directory() : [];
    return [...directory, ...this.quotingPeriod(status, before), ...this.tradingAction()];
  }

  private changePosition(event: MarketMakerEvent): ItchBody[] {
    const position = participantPosition(event);
    if (!fitsMpidField(event.mpid) || isDeepStrictEqual(position, this.positions.get(event.mpid))) return [];
    this.positions.set(event.mpid, position);
    return [position];
  }

  private directory(): ItchBody[] {
    return this.listing ? this.ifChanged(directoryEntry(this.listing, isOffering(this.status))) : [];
  }

  private tradingAction(): ItchBody[] {
    const { stock, status } = this;
    if (status === undefined) return [];
    return this.ifChanged({ type: "H", stock, state: tradingState(status), reserved: "", reason: status.code ?? "" });
  }

  private shortSaleTest(action: string): ItchBody {
    return { type: "Y", stock: this.stock, action };
  }

  /** ITCH 1.2.6. No event tells of the quoting period before it begins, nor of the offering's price. */
  private quotingPeriod(status: StatusEvent, before: Halt | undefined): ItchBody[] {
    const isQuoting = status.period !== null;
    if (!isOffering(status) || isQuoting === (isOffering(before) && before?.period !== null)) return [];
    const releaseSeconds = isQuoting ? Math.round(status.at.nanos / SECOND) : 0;
    return [{ type: "K", stock: this.stock, releaseSeconds, qualifier: isQuoting ? "A" : "C", price: 0 }];
  }

  /** ITCH 1.2.7 */
  private collars({ auctionPrice: referencePrice, lowerCollar, upperCollar }: ImbalanceEvent): ItchBody[] {
    if (referencePrice === undefined || lowerCollar === undefined || upperCollar === undefined) return [];
    const { stock, extensions } = this;
    return this.ifChanged({ type: "J", stock, referencePrice, upperCollar, lowerCollar, extensions });
  }

  private ifChanged(body: ItchBody): ItchBody[] {
    const text = JSON.stringify(body);
    if (this.sent.get(body.type) === text) return [];
    this.sent.set(body.type, text);
    return [body];
  }
}
