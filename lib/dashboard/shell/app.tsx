import "./shell.css";
import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary, useMemo, useState } from "preact/hooks";
import type { ConnectionState, MarketStream } from "../../client/index.ts";
import { ClockContext } from "../clock.ts";
import { Empty, ErrorMessage, Loading } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { useRoute } from "../route.ts";
import { SessionContext, useSession } from "../session.ts";
import { canView, PAGES } from "./pages.tsx";
import { useSessionState } from "./session-state.ts";
import { TopBar } from "./top-bar.tsx";

const CLOCK_REFRESH_MILLIS = 2_000;

/** A lost connection counts as disconnected during every attempt to reconnect, so that the warning does not flicker. */
function useConnection(stream: MarketStream): ConnectionState {
  const [state, setState] = useState(stream.state);
  useEffect(() => {
    setState(stream.state);
    return stream.onState((next) => next !== "connecting" && setState(next));
  }, [stream]);
  return state;
}

function ClockProvider({ children }: { readonly children: ComponentChildren }) {
  const { client } = useSession();
  const read = async () => ({ ...(await client.clock()), readAtMillis: performance.now() });
  const { value: reading, reload: refresh } = useQuery(read, [client], CLOCK_REFRESH_MILLIS);
  const clock = useMemo(() => ({ reading, refresh }), [reading]);
  return <ClockContext.Provider value={clock}>{children}</ClockContext.Provider>;
}

function CurrentPage({ path, parameter }: { readonly path: string; readonly parameter: string }) {
  const session = useSession();
  const [error] = useErrorBoundary((thrown) => console.error(thrown));
  const page = PAGES.find((each) => each.path === path);
  useEffect(() => {
    document.title = `${page?.title ?? (parameter || "Not found")} · Crossbook`;
  }, [page, parameter]);
  if (error) return <ErrorMessage error={error} />;
  if (page === undefined) return <Empty>There is no such page.</Empty>;
  if (!canView(session, page))
    return <Empty>Sign in with {page.role === "member" ? "a member's" : "the operator's"} key to see this page.</Empty>;
  return <page.View parameter={parameter} />;
}

export function App() {
  const { session, isRestoring, hasRejectedKey } = useSessionState();
  const connection = useConnection(session.stream);
  const route = useRoute();
  const isDisconnected = connection === "disconnected" || connection === "closed";
  return (
    <SessionContext.Provider value={session}>
      <ClockProvider>
        <TopBar connection={connection} {...route} />
        {isDisconnected && (
          <p class="notice" role="alert">
            Disconnected from the venue, so prices are stale. Reconnecting…
          </p>
        )}
        {hasRejectedKey && (
          <p class="notice" role="alert">
            The venue does not know a key that this tab was given. Sign in again.
          </p>
        )}
        <main class={isDisconnected ? "stale" : ""}>
          {isRestoring ? <Loading /> : <CurrentPage key={`${route.path}/${route.parameter}`} {...route} />}
        </main>
      </ClockProvider>
    </SessionContext.Provider>
  );
}
