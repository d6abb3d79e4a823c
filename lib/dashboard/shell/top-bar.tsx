import type { ConnectionState } from "../../client/index.ts";
import { useVenueClock } from "../clock.ts";
import { formatTime } from "../format.ts";
import { useQuery } from "../query.ts";
import { symbolLink } from "../route.ts";
import { useSession } from "../session.ts";
import { selectTheme, useTheme } from "../theme.ts";
import { AccountButton } from "./account-button.tsx";
import { PageMenu } from "./page-menu.tsx";
import { canView, PAGES } from "./pages.tsx";
import { SymbolSearch } from "./symbol-search.tsx";

const SYMBOLS_REFRESH_MILLIS = 15_000;
const MAX_SYMBOL_TABS = 6;
const DATE_FORMAT = new Intl.DateTimeFormat("en-US", {
  timeZone: "UTC",
  weekday: "short",
  month: "short",
  day: "numeric",
});
const CONNECTION_TITLES = { connecting: "Connecting", open: "Live", disconnected: "Offline", closed: "Offline" };

function Clock() {
  const clock = useVenueClock();
  if (clock === null) return null;
  return (
    <p class="clock" role="timer" aria-label="Venue time">
      <span class="muted date">{DATE_FORMAT.format(clock.seconds * 1000)}</span>
      <strong>{formatTime(clock.seconds)}</strong>
      <span class="muted">ET</span>
      {clock.speed !== 1 && <span class="badge accent">{clock.speed === 0 ? "Manual" : `${clock.speed}×`}</span>}
    </p>
  );
}

function ThemeSwitch() {
  const other = useTheme() === "dark" ? "light" : "dark";
  const label = `Use the ${other} theme`;
  return (
    <button type="button" class="theme-switch" aria-label={label} title={label} onClick={() => selectTheme(other)} />
  );
}

interface TopBarProps {
  readonly connection: ConnectionState;
  readonly path: string;
  readonly parameter: string;
}

export function TopBar({ connection, path, parameter }: TopBarProps) {
  const session = useSession();
  const { value = [] } = useQuery(() => session.client.symbols(), [], SYMBOLS_REFRESH_MILLIS);
  const symbols = value.map(({ symbol }) => symbol);
  const pages = PAGES.filter((page) => page.title !== undefined && canView(session, page));
  return (
    <header class="top-bar">
      <a class="brand" href="#/">
        <img src="icon.svg" alt="" width="18" height="18" />
        Crossbook
      </a>
      <PageMenu pages={pages} path={path} />
      <nav class="symbol-tabs" aria-label="Symbols">
        <SymbolSearch symbols={symbols} />
        {symbols.slice(0, MAX_SYMBOL_TABS).map((symbol) => (
          <a
            key={symbol}
            class="symbol-tab"
            href={symbolLink(symbol)}
            aria-current={path === "symbol" && parameter === symbol ? "page" : undefined}
          >
            {symbol}
          </a>
        ))}
      </nav>
      <Clock />
      <p class="connection" role="status" data-connection={connection}>
        {CONNECTION_TITLES[connection]}
      </p>
      <AccountButton />
      <ThemeSwitch />
    </header>
  );
}
