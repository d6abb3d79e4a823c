import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { ComplaintFeeView, ComplaintView } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { formatMoney, formatTime, humanize } from "../format.ts";
import { useQuery } from "../query.ts";
import { type Login, useSession } from "../session.ts";
import { ComplaintDetail, StatusBadge } from "./detail.tsx";
import { FilingForm } from "./filing-form.tsx";
import "./complaints.css";

const REFRESH_MILLIS = 3_000;
const LIST_FILTERS = [
  [undefined, "This month"],
  ["open", "Open"],
] as const;

const FEE_COLUMNS: readonly Column<ComplaintFeeView>[] = [
  { title: "Complaint", cell: (fee) => fee.complaintId },
  { title: "Member", cell: (fee) => fee.mpid },
  { title: "For", cell: (fee) => humanize(fee.kind) },
  { title: "Fee", class: "numeric", cell: (fee) => formatMoney(fee.amount) },
];

export function ComplaintsPage() {
  const { member, operator } = useSession();
  const [asOperator, setAsOperator] = useState(true);
  const login = asOperator ? (operator ?? member) : (member ?? operator);
  if (login === null) return <Empty>Sign in to see complaints.</Empty>;
  const loginToggle = member && operator && (
    <ToggleGroup
      label="Act as"
      options={[
        [true, "Operator"],
        [false, member.mpid],
      ]}
      value={asOperator}
      onChange={setAsOperator}
    />
  );
  return <Complaints key={login.key} login={login} loginToggle={loginToggle} />;
}

function complaintColumns(select: (complaintId: string) => void): Column<ComplaintView>[] {
  const open = ({ complaintId }: ComplaintView) => (
    <button type="button" class="small" onClick={() => select(complaintId)}>
      {complaintId}
    </button>
  );
  return [
    { title: "Complaint", cell: open },
    {
      title: "Filed",
      class: "muted wide-only",
      cell: ({ filedAt }) => `${filedAt.slice(5, 10)} ${formatTime(filedAt)}`,
    },
    { title: "Symbol", cell: ({ symbol }) => symbol },
    { title: "By", cell: ({ filedBy }) => humanize(filedBy) },
    { title: "Ground", class: "wide-only", cell: ({ ground }) => humanize(ground) },
    { title: "Trades", class: "numeric wide-only", cell: ({ trades }) => trades.length },
    { title: "Status", cell: (complaint) => <StatusBadge complaint={complaint} /> },
  ];
}

function Complaints({ login, loginToggle }: { readonly login: Login; readonly loginToggle: ComponentChildren }) {
  const client = login.client.complaints;
  const [query, setQuery] = useState<{ status?: "open"; after?: string }>({});
  const [selected, setSelected] = useState<string>();
  const page = useQuery(() => client.list(query), [client, query], REFRESH_MILLIS);
  const fees = useQuery(() => client.fees(), [client], REFRESH_MILLIS);
  const { complaints, next } = page.value ?? {};
  const shown = complaints?.find(({ complaintId }) => complaintId === selected) ?? complaints?.[0];
  function onChanged({ complaintId }: ComplaintView): void {
    setSelected(complaintId);
    page.reload();
    fees.reload();
  }
  const actions = (
    <>
      {loginToggle}
      <ToggleGroup
        label="List"
        options={LIST_FILTERS}
        value={query.status}
        onChange={(status) => setQuery({ status })}
      />
      <button
        type="button"
        class="small"
        disabled={!next}
        onClick={() => setQuery({ ...query, after: next ?? undefined })}
      >
        Older
      </button>
    </>
  );
  return (
    <div class="complaints">
      <FilingForm login={login} onChanged={onChanged} />
      <Panel title="Complaints" actions={actions}>
        {complaints === undefined ? (
          <LoadingOrError error={page.error} />
        ) : (
          <Table
            label="Complaints"
            columns={complaintColumns(setSelected)}
            rows={complaints}
            rowKey={(row) => row.complaintId}
            rowClass={(row) => (row === shown ? "complaints-selected" : "")}
            empty="No complaints."
          />
        )}
      </Panel>
      <Panel title="Fees this month">
        {fees.value === undefined ? (
          <LoadingOrError error={fees.error} />
        ) : (
          <Table
            label="Fees"
            columns={FEE_COLUMNS}
            rows={fees.value}
            rowKey={(fee) => Object.values(fee).join()}
            empty="No fees. Two failed complaints a month are free."
          />
        )}
      </Panel>
      {shown && <ComplaintDetail key={shown.complaintId} login={login} complaint={shown} onChanged={onChanged} />}
    </div>
  );
}
