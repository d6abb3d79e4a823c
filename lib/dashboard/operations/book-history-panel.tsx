import { useEffect, useState } from "preact/hooks";
import type { DepthView, VenueClient } from "../../client/index.ts";
import { useVenueClock } from "../clock.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage, Loading } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { formatPrice, formatShares, formatTime, wallTime } from "../format.ts";
import type { SymbolPanelProps } from "./commands.ts";

const DAY_SECONDS = 86_400;
const SPANS = [
  [600, "10 min"],
  [3_600, "Hour"],
  [DAY_SECONDS, "Day"],
] as const;
const MAX_LEVELS = 20;
const DEBOUNCE_MILLIS = 80;

/** The book at the second `at`, or the current book if that is null. The last one stays while the slider moves. */
function useBookAt(client: VenueClient, symbol: string, at: number | null, refreshCount: number) {
  const [state, setState] = useState<{ book?: DepthView; error?: unknown; at?: number | null }>({});
  useEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const query = { levels: MAX_LEVELS, at: at === null ? undefined : wallTime(at) };
      const result = await client.book(symbol, query).then(
        (book) => ({ book }),
        (error: unknown) => ({ error }),
      );
      if (isCurrent) setState({ ...result, at });
    }, DEBOUNCE_MILLIS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [client, symbol, at, at === null && refreshCount]);
  return { ...state, isStale: state.at !== at };
}

function BookSide({ side, book }: { readonly side: "buy" | "sell"; readonly book: DepthView }) {
  const levels = side === "buy" ? book.bids : book.asks;
  const largest = Math.max(...[...book.bids, ...book.asks].map(({ quantity }) => quantity));
  return (
    <ol class={`past-${side}`} aria-label={side === "buy" ? "Bids" : "Offers"}>
      {levels.map(({ price, quantity }) => (
        <li key={price} style={{ "--share": `${(100 * quantity) / largest}%` }}>
          <span class={side}>{formatPrice(price)}</span> <span>{formatShares(quantity)}</span>
        </li>
      ))}
    </ol>
  );
}

function PastBook({ book }: { readonly book: DepthView }) {
  if (book.bids.length + book.asks.length === 0) return <Empty>Nothing was displayed at this time.</Empty>;
  return (
    <div class="past-book">
      <BookSide side="buy" book={book} />
      <BookSide side="sell" book={book} />
    </div>
  );
}

/** Counts up every two seconds of real time, whatever the speed of the venue. */
function useRefreshCount(): number {
  const [refreshCount, setRefreshCount] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setRefreshCount((before) => before + (document.hidden ? 0 : 1)), 2_000);
    return () => clearInterval(timer);
  }, []);
  return refreshCount;
}

export function BookHistoryPanel({ client, status: { symbol } }: SymbolPanelProps) {
  const clock = useVenueClock();
  const [span, setSpan] = useState<number>(600);
  const [at, setAt] = useState<number | null>(null);
  const { book, error, isStale } = useBookAt(client, symbol, at, useRefreshCount());
  const now = Math.floor(clock?.seconds ?? 0);
  const from = Math.max(now - span, now - (now % DAY_SECONDS));
  const move = (seconds: number) => setAt(seconds >= now ? null : seconds);
  const actions = <ToggleGroup label="Span" options={SPANS} value={span} onChange={setSpan} />;
  return (
    <Panel title="Book history" class="book-history" actions={actions}>
      <div class="book-history-controls padded">
        <span class="muted">{formatTime(from)}</span>
        <input
          type="range"
          aria-label="Time of the book"
          aria-valuetext={formatTime(at ?? now)}
          min={from}
          max={now}
          value={at ?? now}
          onInput={(event) => move(event.currentTarget.valueAsNumber)}
        />
        <b>{formatTime(at ?? now)}</b>
        <button type="button" class="small" disabled={at === null} onClick={() => setAt(null)}>
          Now
        </button>
      </div>
      <div class="book-history-view" aria-busy={isStale}>
        {book ? <PastBook book={book} /> : error ? <ErrorMessage error={error} /> : <Loading />}
      </div>
    </Panel>
  );
}
