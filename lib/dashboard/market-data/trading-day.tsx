import { useVenueClock } from "../clock.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, Loading } from "../components/placeholders.tsx";
import { formatCountdown, formatTime, wallSeconds } from "../format.ts";
import { type Hours, useHours } from "./hours.ts";

const SESSIONS = [
  { title: "Pre-market", from: "systemOpen", to: "marketOpen", ending: "Opening cross" },
  { title: "Market hours", from: "marketOpen", to: "marketClose", ending: "Closing cross" },
  { title: "Post-market", from: "marketClose", to: "systemClose", ending: "System closes" },
] as const;

function nextEvent(hours: Hours, now: number): string {
  const events = [{ to: "systemOpen", ending: "System opens" } as const, ...SESSIONS];
  const next = events.find(({ to }) => now < wallSeconds(hours[to]));
  return next ? `${next.ending} in ${formatCountdown(wallSeconds(hours[next.to]) - now)}` : "The day is over";
}

/** The day's three sessions, and how far the clock has come through them. */
export function TradingDay({ symbol }: { readonly symbol: string }) {
  const hours = useHours(symbol);
  const now = useVenueClock()?.seconds;
  if (!hours || now === undefined) {
    return (
      <Panel title="Trading day">{hours === null ? <Empty>The market is closed today.</Empty> : <Loading />}</Panel>
    );
  }
  return (
    <Panel title="Trading day" actions={<strong role="timer">{nextEvent(hours, now)}</strong>}>
      <ol class="sessions">
        {SESSIONS.map(({ title, from, to }) => {
          const [start, end] = [wallSeconds(hours[from]), wallSeconds(hours[to])];
          return (
            <li
              key={title}
              style={{ flexGrow: end - start }}
              aria-current={start <= now && now < end ? "time" : undefined}
            >
              <progress aria-label={title} max={end - start} value={Math.max(0, now - start)} />
              <strong>{title}</strong> {formatTime(start).slice(0, 5)}–{formatTime(end).slice(0, 5)}
            </li>
          );
        })}
      </ol>
    </Panel>
  );
}
