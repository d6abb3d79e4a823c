import type { BuyOrSell } from "../engine/events.ts";
import type { MarketEventOf } from "./events.ts";

// What the WebSocket carries. Prices are decimal text, and times are ISO 8601 in Eastern time.

export interface FeedMessage {
  /** Counts the feed's messages from 1, without gaps. A snapshot's items have none of their own. */
  readonly seq: number;
  readonly symbol: string;
  readonly time: string;
}

export interface Level1Message extends FeedMessage {
  readonly type: "level1";
  readonly bid: string | null;
  readonly bidSize: number;
  readonly ask: string | null;
  readonly askSize: number;
  readonly nbbo: { readonly bid: string | null; readonly ask: string | null };
  readonly lastSale: { readonly price: string; readonly quantity: number } | null;
}

interface Displayed extends FeedMessage {
  readonly side: BuyOrSell;
  readonly price: string;
  readonly quantity: number;
}

/** The new total at a price. At 0 the level is gone. */
export interface LevelMessage extends Displayed {
  readonly type: "level";
}

/** The same for one MPID. Shares without attribution appear under NSDQ. */
export interface MontageMessage extends Displayed {
  readonly type: "montage";
  readonly mpid: string;
  /** Only where the market maker's quotes are marked. */
  readonly mode?: "stabilizing" | "penalty" | "passive";
}

export interface AddMessage extends Displayed {
  readonly type: "add";
  readonly displayId: number;
  readonly attribution: string | null;
}

export interface RemoveMessage extends FeedMessage {
  readonly type: "remove";
  readonly displayId: number;
  readonly quantity: number;
}

export interface ExecuteMessage extends Omit<RemoveMessage, "type"> {
  readonly type: "execute";
  readonly price: string;
  readonly tradeId: number;
}

export type PublicTrade = Omit<MarketEventOf<"trade">, "buy" | "sell" | "taker">;

type OwnParty = Omit<MarketEventOf<"trade">["buy"], "orderId" | "displayId">;
/** A member's trade has its own side alone. */
export type OwnTrade = Omit<MarketEventOf<"trade">, "buy" | "sell"> & {
  readonly buy?: OwnParty;
  readonly sell?: OwnParty;
};

export type PublicBreak = Omit<MarketEventOf<"tradeBroken">, "buy" | "sell">;
export type OwnBreak = PublicBreak & Partial<Pick<MarketEventOf<"tradeBroken">, "buy" | "sell">>;

type WithoutOrderId<Event> = Event extends unknown ? Omit<Event, "orderId" | "routeId" | "linked" | "answerBy"> : never;
export type ExecutionReport =
  | OwnTrade
  | OwnBreak
  | WithoutOrderId<
      MarketEventOf<
        | "accepted"
        | "rejected"
        | "replaced"
        | "repriced"
        | "suspended"
        | "cancelled"
        | "routed"
        | "recalled"
        | "returned"
        | "awayFill"
        | "expectedPrice"
      >
    >;

export type StatusMessage = MarketEventOf<
  | "status"
  | "bands"
  | "limitState"
  | "shortSaleTest"
  | "circuitBreaker"
  | "officialPrice"
  | "auxiliary"
  | "contingency"
  | "corporateAction"
  | "closure"
  | "listed"
>;

/** The messages of each channel. Later releases may add types, so ignore one that you do not know. */
export interface ChannelMessages {
  level1: Level1Message;
  depth: LevelMessage;
  orders: AddMessage | ExecuteMessage | RemoveMessage;
  montage: MontageMessage;
  trades: PublicTrade | PublicBreak;
  imbalance: MarketEventOf<"imbalance" | "cross">;
  status: StatusMessage;
  executions: ExecutionReport;
  dropCopy: ExecutionReport;
}
export type Channel = keyof ChannelMessages;
