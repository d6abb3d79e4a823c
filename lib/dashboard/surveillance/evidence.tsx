import type { AlertView, TrailedOrder, VenueClient } from "../../client/index.ts";
import { trailRow } from "../../features/surveillance/audit-trail/trail-rows.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { KIND_TITLES } from "./alerts.tsx";
import { TrailTable, type TrailTableRow } from "./trail-table.tsx";

interface EvidenceProps {
  readonly client: VenueClient;
  readonly alert: AlertView | null;
  onOrder(order: TrailedOrder): void;
}

function rowOf(event: MarketEvent, onOrder: EvidenceProps["onOrder"]): TrailTableRow {
  const parties =
    event.type === "trade" ? [event.buy, event.sell] : "orderId" in event && "mpid" in event ? [event] : [];
  const date = event.type === "accepted" ? event.time.slice(0, 10) : undefined;
  const orders = parties.map(({ mpid, clientOrderId, orderId }) => (
    <button
      key={orderId}
      type="button"
      class="surveillance-link"
      onClick={() => onOrder({ symbol: event.symbol, mpid, clientOrderId, date })}
    >
      {mpid} {clientOrderId}
    </button>
  ));
  return { ...trailRow({ event }), orders };
}

export function Evidence({ client, alert, onOrder }: EvidenceProps) {
  const load = async () => alert && client.surveillance.alert(alert.symbol, alert.alertId);
  const { value, error } = useQuery(load, [client, alert]);
  const actions = alert && (
    <span>
      {KIND_TITLES[alert.kind]} · {alert.symbol} {alert.alertId}
      {alert.rule && ` · Rule ${alert.rule}`}
    </span>
  );
  return (
    <Panel title="Evidence" actions={actions}>
      {alert === null && <Empty>Choose an alert to see the events that show it.</Empty>}
      {alert && <p class="surveillance-summary">{alert.summary}.</p>}
      {alert && !value && <LoadingOrError error={error} />}
      {value && <TrailTable label="Evidence" lines={value.events.map((event) => rowOf(event, onOrder))} />}
    </Panel>
  );
}
