import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import type { ComplianceView } from "../../client/members.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatCountdown, formatShares, formatTime, humanize, NO_VALUE } from "../format.ts";
import { useQuery } from "../query.ts";

type BreachPeriod = ComplianceView["spells"][number] & { readonly mpid: string };

const REFRESH_MILLIS = 10_000;

const TOTAL_COLUMNS: readonly Column<ComplianceView>[] = [
  { title: "MPID", cell: ({ mpid }) => mpid },
  { title: "Obliged", class: "numeric", cell: ({ obligedSeconds }) => formatCountdown(obligedSeconds) },
  { title: "Two-sided", class: "numeric wide-only", cell: ({ twoSidedSeconds }) => formatCountdown(twoSidedSeconds) },
  {
    title: "Compliant",
    class: "numeric",
    cell: ({ compliantPercent, breaches }) => (
      <span class={breaches ? "warn" : ""}>{compliantPercent.toFixed(2)}%</span>
    ),
  },
  { title: "Breaches", class: "numeric", cell: ({ breaches }) => formatShares(breaches) },
];

const BREACH_COLUMNS: readonly Column<BreachPeriod>[] = [
  { title: "In breach", cell: ({ mpid }) => mpid },
  { title: "From", cell: ({ from }) => formatTime(from) },
  { title: "For", class: "numeric", cell: ({ seconds }) => formatCountdown(seconds) },
  { title: "Bid", cell: ({ bid }) => (bid ? humanize(bid) : NO_VALUE) },
  { title: "Offer", cell: ({ ask: load }) => (load ? humanize(load) : NO_VALUE) },
];

export function CompliancePanel({ client, symbol }: { readonly client: VenueClient; readonly symbol: string }) {
  const [date, setDate] = useState("");
  const load = () => client.firms.compliance(symbol, date || undefined);
  const { value, error } = useQuery(load, [client, symbol, date], REFRESH_MILLIS);
  const breachPeriods = (value?.marketMakers ?? [])
    .flatMap(({ mpid, spells }) => spells.map((period) => ({ ...period, mpid })))
    .sort((a, b) => b.from.localeCompare(a.from));
  const dateInput = (
    <input
      type="date"
      aria-label="Day"
      value={date || value?.date}
      onChange={(event) => setDate(event.currentTarget.value)}
    />
  );
  return (
    <Panel title={`Compliance in ${symbol}`} actions={dateInput}>
      {value === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Compliance"
          columns={TOTAL_COLUMNS}
          rows={value.marketMakers}
          rowKey={({ mpid }) => mpid}
          empty="No obligation has run on this day."
        />
      )}
      {breachPeriods.length > 0 && (
        <Table
          label="Breaches"
          columns={BREACH_COLUMNS}
          rows={breachPeriods}
          rowKey={({ mpid, from }) => mpid + from}
          empty=""
        />
      )}
    </Panel>
  );
}
