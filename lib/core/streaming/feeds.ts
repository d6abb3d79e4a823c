// Turns a symbol's events into the numbered messages of its feeds.

import type { DisplayedPiece } from "../../engine/book/displayed-book.ts";
import { Display, type DisplayChange, EXCHANGE_NAME, type MontageRow } from "../../engine/book/displayed-depth.ts";
import type { QuoteMode } from "../../engine/commands.ts";
import type { EngineEvent, ListedEvent, MarketMakerEvent } from "../../engine/events.ts";
import { EDITIONS_WITH_MONTAGE, SIZE } from "../../engine/systems/montage/types.ts";
import type { Instant } from "../../engine/time.ts";
import { type DisplayType, ownersOf, PUBLIC, visibleDisplay, visibleEvent } from "./audience.ts";
import { CHANNEL_OF_EVENT, feedName } from "./channels.ts";
import { applyBreak, applySale, isSameLevel1, type Level1, type Level1State, level1Of } from "./level1.ts";

/** A subscriber's snapshot holds the latest event of each of these types. */
const SNAPSHOT_EVENT_TYPES: readonly EngineEvent["type"][] = [
  "status",
  "bands",
  "limitState",
  "shortSaleTest",
  "imbalance",
];

/** The feeds' state, apart from the displayed pieces. It is stored as JSON. */
export interface FeedState extends Level1State {
  /** The journal's `seq` of the last event applied. It is never published. */
  journalSeq: number;
  /** The last `seq` of each feed. */
  readonly seqs: Record<string, number>;
  /** The latest event of each of `SNAPSHOT_EVENT_TYPES`. */
  readonly standing: { [Type in EngineEvent["type"]]?: EngineEvent };
  level1: { readonly at: Instant; readonly quote: Level1 } | null;
  /** When the displayed book last changed. The time of the last event would reveal a hidden order. */
  displayedAt: Instant | null;
  /** The quote mode of each MPID whose mode is not `normal` (Rules 4614, 4619(e) and 4624). */
  modes?: Record<string, QuoteMode>;
  /** What the edition calls shares without attribution, if not by the exchange's name. */
  anonymousName?: string;
}

/** The feeds that have a reader, each with the list that collects its messages. */
export type MessagesByFeed = ReadonlyMap<string, object[]>;

const NO_FEEDS: MessagesByFeed = new Map();

function initialState(): FeedState {
  const level1State = { roundLot: 100, lastSale: null, awayQuotes: [] };
  return { ...level1State, journalSeq: 0, seqs: {}, standing: {}, level1: null, displayedAt: null };
}

/**
 * A symbol's feeds, as a pure function of its events. A message has the same number however the events are batched and
 * whoever listens. Every message is counted, but only those of wanted feeds are built.
 */
export class Feeds {
  private readonly symbol: string;
  private readonly state: FeedState;
  private readonly display: Display;
  private wanted = NO_FEEDS;

  constructor(symbol: string, state = initialState(), pieces: readonly DisplayedPiece[] = []) {
    this.symbol = symbol;
    this.state = structuredClone(state);
    this.display = new Display(pieces, state.anonymousName);
  }

  get journalSeq(): number {
    return this.state.journalSeq;
  }

  seqOf(feed: string): number {
    return this.state.seqs[feed] ?? 0;
  }

  save(): { readonly state: FeedState; readonly pieces: DisplayedPiece[] } {
    return { state: structuredClone(this.state), pieces: this.display.book.save() };
  }

  /** Events that were already applied are skipped. */
  apply(events: readonly EngineEvent[], wanted = NO_FEEDS): void {
    this.wanted = wanted;
    for (const event of events) {
      if (event.seq <= this.state.journalSeq) continue;
      this.state.journalSeq = event.seq;
      this.forward(event);
      if (event.type === "listed") this.updateAnonymousName(event);
      if (event.type === "marketMaker") this.updateQuoteMode(event);
      const changes = this.display.apply(event);
      for (const change of changes) this.sendDisplayChange(event, change);
      if (this.updateLevel1State(event) || changes.length > 0) this.sendLevel1IfChanged(event.at);
    }
    this.wanted = NO_FEEDS;
  }

  /** The items of a subscriber's snapshot, which replace the feed's messages up to `seqOf(feed)`. */
  snapshot(feed: string): object[] {
    const { display, state, symbol } = this;
    const toMessages = (type: DisplayType, items: readonly object[], at = state.displayedAt) =>
      at === null ? [] : items.map((item) => visibleDisplay(type, symbol, at, item));
    if (feed === "level1") return state.level1 ? toMessages("level1", [state.level1.quote], state.level1.at) : [];
    if (feed === "depth") return toMessages("level", display.levels());
    if (feed === "orders") return toMessages("add", display.pieces());
    if (feed === "montage")
      return toMessages(
        "montage",
        display.montage().map((row) => this.withQuoteMode(row)),
      );
    return SNAPSHOT_EVENT_TYPES.filter((type) => CHANNEL_OF_EVENT[type] === feed)
      .flatMap((type) => state.standing[type] ?? [])
      .flatMap((event) => visibleEvent(PUBLIC, event) ?? []);
  }

  private send(feed: string, write: () => object | undefined): void {
    const seq = this.seqOf(feed) + 1;
    this.state.seqs[feed] = seq;
    this.wanted.get(feed)?.push(Object.assign({ seq }, write()));
  }

  private sendDisplay(feed: string, type: DisplayType, at: Instant, content: object): void {
    this.send(feed, () => visibleDisplay(type, this.symbol, at, content));
  }

  private forward(event: EngineEvent): void {
    for (const mpid of ownersOf(event)) {
      this.send(feedName("executions", mpid), () => visibleEvent({ kind: "member", mpid }, event));
    }
    const channel = CHANNEL_OF_EVENT[event.type];
    if (channel === undefined) return;
    this.send(channel, () => visibleEvent(PUBLIC, event));
    if (SNAPSHOT_EVENT_TYPES.includes(event.type)) this.state.standing[event.type] = event;
    if (event.type === "bands" && event.lower === null) delete this.state.standing.limitState;
  }

  private sendDisplayChange(event: EngineEvent, { piece, shares, atPrice, row }: DisplayChange): void {
    const { at } = event;
    const { displayId, side, price } = piece;
    this.state.displayedAt = at;
    if (shares > 0) this.sendDisplay("orders", "add", at, piece);
    else if (event.type === "trade") {
      const { tradeId, quantity } = event;
      this.sendDisplay("orders", "execute", at, { displayId, quantity, price: event.price, tradeId });
    } else this.sendDisplay("orders", "remove", at, { displayId, quantity: -shares });
    this.sendDisplay("depth", "level", at, { side, price, quantity: atPrice });
    this.sendDisplay("montage", "montage", at, this.withQuoteMode(row));
  }

  private updateAnonymousName({ rulebook }: ListedEvent): void {
    if (EDITIONS_WITH_MONTAGE.includes(rulebook)) this.state.anonymousName = SIZE;
    else delete this.state.anonymousName;
    this.display.anonymousName = this.state.anonymousName ?? EXCHANGE_NAME;
  }

  private withQuoteMode(row: MontageRow): object {
    const mode = this.state.modes?.[row.mpid];
    return mode === undefined ? row : { ...row, mode };
  }

  /** A market maker's montage rows are sent again when its quote mode changes. */
  private updateQuoteMode({ at, mpid, mode }: MarketMakerEvent): void {
    const { [mpid]: before = "normal", ...others } = this.state.modes ?? {};
    if (mode === before) return;
    this.state.modes = mode === "normal" ? others : { ...others, [mpid]: mode };
    for (const row of this.display.montage()) {
      if (row.mpid === mpid) this.sendDisplay("montage", "montage", at, this.withQuoteMode(row));
    }
  }

  /** True if the event may have changed Level 1. */
  private updateLevel1State(event: EngineEvent): boolean {
    const { state } = this;
    if (event.type === "listed") state.roundLot = event.roundLot;
    else if (event.type === "trade") applySale(state, event);
    else if (event.type === "tradeBroken") applyBreak(state, event);
    else if (event.type === "awayQuote") {
      const { venue, bid, ask } = event;
      const others = state.awayQuotes.filter((quote) => quote.venue !== venue);
      state.awayQuotes = bid === null && ask === null ? others : [...others, { venue, bid, ask }];
    } else return false;
    return true;
  }

  private sendLevel1IfChanged(at: Instant): void {
    const { state } = this;
    const quote = level1Of(this.display, state);
    if (state.level1 !== null && isSameLevel1(state.level1.quote, quote)) return;
    state.level1 = { at, quote };
    this.sendDisplay("level1", "level1", at, quote);
  }
}
