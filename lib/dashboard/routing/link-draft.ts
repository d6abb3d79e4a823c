// Converts between a link to another market and the values of its form.

import type { LinkView, NewLink, StandingQuote } from "../../client/index.ts";
import type { LinkFailure } from "../../features/routing/link.ts";

type DraftQuote = Readonly<Partial<Record<"bid" | "bidSize" | "ask" | "askSize", string>>>;

/** A link as it is typed. */
export interface LinkDraft {
  readonly kind: NewLink["kind"];
  readonly name: string;
  readonly symbols: string;
  readonly dark: boolean;
  readonly url: string;
  readonly key: string;
  readonly delayMillis: string;
  readonly failure: LinkFailure;
  readonly quotes: Readonly<Record<string, DraftQuote>>;
}

export const BLANK_DRAFT: LinkDraft = {
  kind: "crossbook",
  name: "",
  symbols: "",
  dark: false,
  url: "",
  key: "",
  delayMillis: "0",
  failure: "none",
  quotes: {},
};

export function draftOf(link: LinkView): LinkDraft {
  const common = { ...BLANK_DRAFT, kind: link.kind, name: link.name, symbols: link.symbols.join(" "), dark: link.dark };
  if (link.kind === "crossbook") return { ...common, url: link.url };
  const quotes = link.quotes.map(({ symbol, bid, bidSize, ask, askSize }) => [
    symbol,
    { bid, bidSize: bidSize?.toString(), ask, askSize: askSize?.toString() },
  ]);
  return {
    ...common,
    delayMillis: String(link.delayMillis),
    failure: link.failure,
    quotes: Object.fromEntries(quotes),
  };
}

export function symbolsOf({ symbols }: LinkDraft): string[] {
  return [...new Set(symbols.toUpperCase().match(/[^\s,]+/g))];
}

function parseCount(text: string | undefined): number | undefined {
  return text ? Number(text.replaceAll(",", "")) : undefined;
}

function quoteOf(symbol: string, { bid, bidSize, ask, askSize }: DraftQuote = {}): StandingQuote {
  return {
    symbol,
    bid: bid || undefined,
    bidSize: parseCount(bidSize),
    ask: ask || undefined,
    askSize: parseCount(askSize),
  };
}

export function linkOf(draft: LinkDraft): NewLink {
  const { kind, dark, failure } = draft;
  const common = { name: draft.name.trim().toUpperCase(), symbols: symbolsOf(draft), dark };
  if (kind === "crossbook") return { ...common, kind, url: draft.url.trim(), key: draft.key.trim() || undefined };
  const quotes = common.symbols.map((symbol) => quoteOf(symbol, draft.quotes[symbol]));
  return { ...common, kind, quotes, delayMillis: parseCount(draft.delayMillis), failure };
}
