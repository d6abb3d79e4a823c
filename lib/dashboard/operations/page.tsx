import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { PhaseBadge } from "../components/phase-badge.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { BookHistoryPanel } from "./book-history-panel.tsx";
import { ClockPanel } from "./clock-panel.tsx";
import { CrossPanel } from "./cross-panel.tsx";
import { HaltPanel } from "./halt-panel.tsx";
import { IpoPanel } from "./ipo-panel.tsx";
import "./operations.css";

/** The selected symbol is stored, so that it survives a visit to another page. */
const STORAGE_KEY = "crossbook.operatorSymbol";
const STATUS_REFRESH_MILLIS = 1_000;

export function OperationsPage() {
  const { operator } = useSession();
  if (operator !== null) return <Operations client={operator.client} />;
  return (
    <Panel title="Operator">
      <Empty>Sign in with an operator's key to halt symbols, launch IPOs, move the clock and look into crosses.</Empty>
    </Panel>
  );
}

function Operations({ client }: { readonly client: VenueClient }) {
  const listed = useQuery(() => client.symbols(), [client], 10 * STATUS_REFRESH_MILLIS);
  const [selected, setSelected] = useState(() => sessionStorage.getItem(STORAGE_KEY));
  const symbols = listed.value?.map((listing) => listing.symbol) ?? [];
  const symbol = symbols.find((each) => each === selected) ?? symbols[0];
  const status = useQuery(
    async () => (symbol === undefined ? undefined : client.symbol(symbol)),
    [client, symbol],
    STATUS_REFRESH_MILLIS,
  );
  const symbolProps = status.value && { client, status: status.value, onChanged: status.reload };
  function select(name: string): void {
    sessionStorage.setItem(STORAGE_KEY, name);
    setSelected(name);
    listed.reload();
    status.reload();
  }
  return (
    <div class="operations">
      <div class="sidebar operations-controls">
        <Panel title="Symbol" actions={symbolProps && <PhaseBadge {...symbolProps.status} />}>
          <div class="padded field">
            <select
              aria-label="Symbol to operate"
              value={symbol}
              onChange={(event) => select(event.currentTarget.value)}
            >
              {symbols.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </div>
        </Panel>
        {symbolProps && <HaltPanel key={symbol} {...symbolProps} />}
        <ClockPanel client={client} onChanged={status.reload} />
        <IpoPanel client={client} symbolProps={symbolProps} onListed={select} />
      </div>
      {symbolProps ? (
        <div key={symbol} class="operations-views">
          <CrossPanel {...symbolProps} />
          <BookHistoryPanel {...symbolProps} />
        </div>
      ) : (
        <Panel title="Supply and demand">
          {listed.value?.length === 0 ? (
            <Empty>No symbol is listed yet.</Empty>
          ) : (
            <LoadingOrError error={listed.error ?? status.error} />
          )}
        </Panel>
      )}
    </div>
  );
}
