import { useState } from "preact/hooks";
import type { AlertKind, AlertView, VenueClient } from "../../client/index.ts";
import { useVenueDate } from "../clock.ts";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, formatTime } from "../format.ts";
import { useQuery } from "../query.ts";

const REFRESH_MILLIS = 5_000;
const MAX_ALERTS_SHOWN = 500;

export const KIND_TITLES: Readonly<Record<AlertKind, string>> = {
  layering: "Layering",
  spreadNarrowing: "Spread narrowing",
  selfTrade: "Self-trade",
  unusualPrice: "Unusual price",
  unusualVolume: "Unusual volume",
};

interface AlertsProps {
  readonly client: VenueClient;
  readonly selected: AlertView | null;
  onSelect(alert: AlertView): void;
}

const keyOf = ({ symbol, alertId }: AlertView): string => `${symbol} ${alertId}`;

async function loadAlerts(client: VenueClient, date: string | undefined): Promise<AlertView[] | undefined> {
  if (date === undefined) return undefined;
  const alerts: AlertView[] = [];
  for await (const alert of client.surveillance.alerts({ date })) alerts.push(alert);
  return alerts.sort((a, b) => (a.time === b.time ? b.alertId - a.alertId : a.time < b.time ? 1 : -1));
}

function columnsFor(onSelect: AlertsProps["onSelect"]): Column<AlertView>[] {
  return [
    { title: "Time", cell: ({ time }) => formatTime(time) },
    { title: "Symbol", cell: ({ symbol }) => symbol },
    {
      title: "Alert",
      cell: (alert) => (
        <button type="button" class="surveillance-link" onClick={() => onSelect(alert)}>
          {KIND_TITLES[alert.kind]}
        </button>
      ),
    },
    { title: "Members", cell: ({ mpids }) => mpids.join(", ") },
    {
      title: "That day",
      class: "numeric",
      cell: ({ occurrence, frequent }) => (frequent ? <span class="badge warn">{occurrence}</span> : occurrence),
    },
    { title: "What happened", class: "wide-only surveillance-text", cell: ({ summary }) => summary },
  ];
}

export function Alerts({ client, selected, onSelect }: AlertsProps) {
  const today = useVenueDate();
  const [pickedDate, setPickedDate] = useState("");
  const [kind, setKind] = useState("");
  const date = pickedDate || today;
  const { value, error } = useQuery(() => loadAlerts(client, date), [client, date], REFRESH_MILLIS);
  const alerts = value?.filter((alert) => kind === "" || alert.kind === kind);
  const actions = (
    <>
      {alerts && alerts.length > MAX_ALERTS_SHOWN && (
        <span class="muted">
          The newest {MAX_ALERTS_SHOWN} of {formatShares(alerts.length)}
        </span>
      )}
      <select aria-label="Kind" value={kind} onChange={(event) => setKind(event.currentTarget.value)}>
        <option value="">All kinds</option>
        {Object.entries(KIND_TITLES).map(([name, title]) => (
          <option key={name} value={name}>
            {title}
          </option>
        ))}
      </select>
      <input
        type="date"
        aria-label="Day"
        defaultValue={today}
        onChange={(event) => setPickedDate(event.currentTarget.value)}
      />
    </>
  );
  return (
    <Panel title="Alerts" class="surveillance-alerts" actions={actions}>
      {alerts ? <ErrorMessage error={error} /> : <LoadingOrError error={error} />}
      {alerts && (
        <Table
          label="Alerts"
          columns={columnsFor(onSelect)}
          rows={alerts.slice(0, MAX_ALERTS_SHOWN)}
          rowKey={keyOf}
          rowClass={(alert) => (selected && keyOf(alert) === keyOf(selected) ? "surveillance-selected" : "")}
          empty="No alerts on this day."
        />
      )}
    </Panel>
  );
}
