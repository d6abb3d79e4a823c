import type { AlertView, TrailedOrder, VenueClient } from "../../client/index.ts";
import { trailRow } from "../../features/surveillance/trail-rows.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, Pending } from "../components/states.tsx";
import { KIND_TITLES } from "./alerts.tsx";
import { type Line, Lines } from "./lines.tsx";

interface EvidenceProps {
  readonly client: VenueClient;
  readonly alert: AlertView | null;
  onOrder(order: TrailedOrder): void;
}

function lineOf(event: MarketEvent, onOrder: EvidenceProps["onOrder"]): Line {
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
  const ask = async () => alert && client.surveillance.alert(alert.symbol, alert.alertId);
  const { value, error } = useAnswer(ask, [client, alert]);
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
      {alert && !value && <Pending error={error} />}
      {value && <Lines label="Evidence" lines={value.events.map((event) => lineOf(event, onOrder))} />}
    </Panel>
  );
}
