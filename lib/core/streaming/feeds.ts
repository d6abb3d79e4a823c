import type { DisplayedPiece } from "../../engine/book/displayed-book.ts";
import { Display, type DisplayChange, EXCHANGE_NAME, type MontageRow } from "../../engine/book/displayed-depth.ts";
import type { QuoteMode } from "../../engine/commands.ts";
import type { EngineEvent, ListedEvent, MarketMakerEvent } from "../../engine/events.ts";
import { EDITIONS_WITH_MONTAGE, SIZE } from "../../engine/systems/montage/contract.ts";
import type { Instant } from "../../engine/time.ts";
import { type DisplayType, ownersOf, PUBLIC, visibleDisplay, visibleEvent } from "./audience.ts";
import { CHANNEL_OF_EVENT, feedName } from "./channels.ts";
import { isSameLevel1, type Level1, type Level1State, level1Of, noteBreak, noteSale } from "./level1.ts";

/** The events of which a snapshot holds the latest. */
const STANDING: readonly EngineEvent["type"][] = ["status", "bands", "limitState", "shortSaleTest", "imbalance"];

/** All that the feeds know beside the displayed pieces. It is plain JSON. */
export interface FeedState extends Level1State {
  /** The journal's `seq` of the last event taken. It is never published. */
  journalSeq: number;
  /** The last `seq` of each feed. */
  readonly seqs: Record<string, number>;
  readonly standing: { [Type in EngineEvent["type"]]?: EngineEvent };
  level1: { readonly at: Instant; readonly quote: Level1 } | null;
  /** When the display last changed. The time of the last event would betray a hidden order. */
  displayedAt: Instant | null;
  /** The MPIDs whose quotes are marked (Rules 4614, 4619(e) and 4624). */
  modes?: Record<string, QuoteMode>;
  /** What the edition calls shares without attribution, if not by the exchange's name. */
  anonymousName?: string;
}

/** The feeds that someone wants, each with the list that gathers its messages. */
export type MessagesByFeed = ReadonlyMap<string, object[]>;

const NOBODY: MessagesByFeed = new Map();

function noFacts(): FeedState {
  const tape = { roundLot: 100, lastSale: null, awayQuotes: [] };
  return { ...tape, journalSeq: 0, seqs: {}, standing: {}, level1: null, displayedAt: null };
}

/**
 * A symbol's feeds, as a pure function of its events: however they are batched, and whoever listens, a message has the
 * same number. Every message is counted, but only a wanted one is written.
 */
export class Feeds {
  private readonly symbol: string;
  private readonly facts: FeedState;
  private readonly display: Display;
  private gathering = NOBODY;

  constructor(symbol: string, facts = noFacts(), pieces: readonly DisplayedPiece[] = []) {
    this.symbol = symbol;
    this.facts = structuredClone(facts);
    this.display = new Display(pieces, facts.anonymousName);
  }

  get journalSeq(): number {
    return this.facts.journalSeq;
  }

  seqOf(feed: string): number {
    return this.facts.seqs[feed] ?? 0;
  }

  save(): { readonly facts: FeedState; readonly pieces: DisplayedPiece[] } {
    return { facts: structuredClone(this.facts), pieces: this.display.book.save() };
  }

  /** Events that it has taken before are skipped. */
  apply(events: readonly EngineEvent[], gathering = NOBODY): void {
    this.gathering = gathering;
    for (const event of events) {
      if (event.seq <= this.facts.journalSeq) continue;
      this.facts.journalSeq = event.seq;
      this.passOn(event);
      if (event.type === "listed") this.nameAnonymous(event);
      if (event.type === "marketMaker") this.markAnew(event);
      const changes = this.display.apply(event);
      for (const change of changes) this.show(event, change);
      if (this.noteOnTape(event) || changes.length > 0) this.requote(event.at);
    }
    this.gathering = NOBODY;
  }

  /** The items that stand for the feed's messages up to `seqOf(feed)`. */
  snapshot(feed: string): object[] {
    const { display, facts, symbol } = this;
    const shown = (type: DisplayType, items: readonly object[], at = facts.displayedAt) =>
      at === null ? [] : items.map((item) => visibleDisplay(type, symbol, at, item));
    if (feed === "level1") return facts.level1 ? shown("level1", [facts.level1.quote], facts.level1.at) : [];
    if (feed === "depth") return shown("level", display.levels());
    if (feed === "orders") return shown("add", display.pieces());
    if (feed === "montage")
      return shown(
        "montage",
        display.montage().map((row) => this.marked(row)),
      );
    return STANDING.filter((type) => CHANNEL_OF_EVENT[type] === feed)
      .flatMap((type) => facts.standing[type] ?? [])
      .flatMap((event) => visibleEvent(PUBLIC, event) ?? []);
  }

  private send(feed: string, write: () => object | undefined): void {
    const seq = this.seqOf(feed) + 1;
    this.facts.seqs[feed] = seq;
    this.gathering.get(feed)?.push(Object.assign({ seq }, write()));
  }

  private sendDisplay(feed: string, type: DisplayType, at: Instant, content: object): void {
    this.send(feed, () => visibleDisplay(type, this.symbol, at, content));
  }

  private passOn(event: EngineEvent): void {
    for (const mpid of ownersOf(event)) {
      this.send(feedName("executions", mpid), () => visibleEvent({ kind: "member", mpid }, event));
    }
    const channel = CHANNEL_OF_EVENT[event.type];
    if (channel === undefined) return;
    this.send(channel, () => visibleEvent(PUBLIC, event));
    if (STANDING.includes(event.type)) this.facts.standing[event.type] = event;
    if (event.type === "bands" && event.lower === null) delete this.facts.standing.limitState;
  }

  private show(event: EngineEvent, { piece, shares, atPrice, row }: DisplayChange): void {
    const { at } = event;
    const { displayId, side, price } = piece;
    this.facts.displayedAt = at;
    if (shares > 0) this.sendDisplay("orders", "add", at, piece);
    else if (event.type === "trade") {
      const { tradeId, quantity } = event;
      this.sendDisplay("orders", "execute", at, { displayId, quantity, price: event.price, tradeId });
    } else this.sendDisplay("orders", "remove", at, { displayId, quantity: -shares });
    this.sendDisplay("depth", "level", at, { side, price, quantity: atPrice });
    this.sendDisplay("montage", "montage", at, this.marked(row));
  }

  private nameAnonymous({ rulebook }: ListedEvent): void {
    if (EDITIONS_WITH_MONTAGE.includes(rulebook)) this.facts.anonymousName = SIZE;
    else delete this.facts.anonymousName;
    this.display.anonymousName = this.facts.anonymousName ?? EXCHANGE_NAME;
  }

  private marked(row: MontageRow): object {
    const mode = this.facts.modes?.[row.mpid];
    return mode === undefined ? row : { ...row, mode };
  }

  /** A market maker's rows are sent again when its mark changes. */
  private markAnew({ at, mpid, mode }: MarketMakerEvent): void {
    const { [mpid]: before = "normal", ...others } = this.facts.modes ?? {};
    if (mode === before) return;
    this.facts.modes = mode === "normal" ? others : { ...others, [mpid]: mode };
    for (const row of this.display.montage()) {
      if (row.mpid === mpid) this.sendDisplay("montage", "montage", at, this.marked(row));
    }
  }

  /** True if the event may have changed Level 1. */
  private noteOnTape(event: EngineEvent): boolean {
    const { facts } = this;
    if (event.type === "listed") facts.roundLot = event.roundLot;
    else if (event.type === "trade") noteSale(facts, event);
    else if (event.type === "tradeBroken") noteBreak(facts, event);
    else if (event.type === "awayQuote") {
      const { venue, bid, ask } = event;
      const others = facts.awayQuotes.filter((quote) => quote.venue !== venue);
      facts.awayQuotes = bid === null && ask === null ? others : [...others, { venue, bid, ask }];
    } else return false;
    return true;
  }

  private requote(at: Instant): void {
    const { facts } = this;
    const quote = level1Of(this.display, facts);
    if (facts.level1 !== null && isSameLevel1(facts.level1.quote, quote)) return;
    facts.level1 = { at, quote };
    this.sendDisplay("level1", "level1", at, quote);
  }
}
