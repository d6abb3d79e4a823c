import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import type { ComplianceView } from "../../client/members.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Pending } from "../components/states.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatCountdown, formatShares, formatTime, inWords, NONE } from "../format.ts";

type Spell = ComplianceView["spells"][number] & { readonly mpid: string };

const REFRESH_MILLIS = 10_000;

const TOTALS: readonly Column<ComplianceView>[] = [
  { title: "MPID", cell: ({ mpid }) => mpid },
  { title: "Obliged", class: "figure", cell: ({ obligedSeconds }) => formatCountdown(obligedSeconds) },
  { title: "Two-sided", class: "figure wide", cell: ({ twoSidedSeconds }) => formatCountdown(twoSidedSeconds) },
  {
    title: "Compliant",
    class: "figure",
    cell: ({ compliantPercent, breaches }) => (
      <span class={breaches ? "warn" : ""}>{compliantPercent.toFixed(2)}%</span>
    ),
  },
  { title: "Breaches", class: "figure", cell: ({ breaches }) => formatShares(breaches) },
];

const SPELLS: readonly Column<Spell>[] = [
  { title: "In breach", cell: ({ mpid }) => mpid },
  { title: "From", cell: ({ from }) => formatTime(from) },
  { title: "For", class: "figure", cell: ({ seconds }) => formatCountdown(seconds) },
  { title: "Bid", cell: ({ bid }) => (bid ? inWords(bid) : NONE) },
  { title: "Offer", cell: ({ ask }) => (ask ? inWords(ask) : NONE) },
];

export function CompliancePanel({ client, symbol }: { readonly client: VenueClient; readonly symbol: string }) {
  const [date, setDate] = useState("");
  const ask = () => client.firms.compliance(symbol, date || undefined);
  const { value, error } = useAnswer(ask, [client, symbol, date], REFRESH_MILLIS);
  const spells = (value?.marketMakers ?? [])
    .flatMap(({ mpid, spells }) => spells.map((spell) => ({ ...spell, mpid })))
    .sort((a, b) => b.from.localeCompare(a.from));
  const day = (
    <input
      type="date"
      aria-label="Day"
      value={date || value?.date}
      onChange={(event) => setDate(event.currentTarget.value)}
    />
  );
  return (
    <Panel title={`Compliance in ${symbol}`} actions={day}>
      {value === undefined ? (
        <Pending error={error} />
      ) : (
        <Table
          label="Compliance"
          columns={TOTALS}
          rows={value.marketMakers}
          rowKey={({ mpid }) => mpid}
          empty="No obligation has run on this day."
        />
      )}
      {spells.length > 0 && (
        <Table label="Breaches" columns={SPELLS} rows={spells} rowKey={({ mpid, from }) => mpid + from} empty="" />
      )}
    </Panel>
  );
}
