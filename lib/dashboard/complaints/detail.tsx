import type { ComplaintView, DisputedTradeView } from "../../client/index.ts";
import { DescriptionList } from "../components/description-list.tsx";
import { Panel } from "../components/panel.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares, formatSigned, formatTime, humanize, NO_VALUE } from "../format.ts";
import { ComplaintActions } from "./actions.tsx";
import type { ComplaintActionProps } from "./filing-form.tsx";

function percentFromReference({ price, referencePrice, meetsGuideline }: DisputedTradeView) {
  if (referencePrice === null) return NO_VALUE;
  const percent = (Number(price) / Number(referencePrice) - 1) * 100;
  return (
    <span class={meetsGuideline ? "badge warn" : ""}>{formatSigned(percent, (size) => `${size.toFixed(2)}%`)}</span>
  );
}

const COLUMNS: readonly Column<DisputedTradeView>[] = [
  { title: "Trade", cell: (trade) => trade.tradeId },
  { title: "Time", class: "muted wide-only", cell: (trade) => formatTime(trade.tradedAt) },
  { title: "Buyer", class: "wide-only", cell: (trade) => trade.buy?.mpid ?? NO_VALUE },
  { title: "Seller", class: "wide-only", cell: (trade) => trade.sell?.mpid ?? NO_VALUE },
  { title: "Shares", class: "numeric", cell: (trade) => formatShares(trade.quantity) },
  { title: "Price", class: "numeric", cell: (trade) => formatPrice(trade.price) },
  { title: "Reference", class: "numeric", cell: (trade) => formatPrice(trade.referencePrice) },
  { title: "Away", class: "numeric", cell: percentFromReference },
  {
    title: "Guideline",
    class: "numeric",
    cell: ({ guidelinePercent }) => (guidelinePercent ? `${guidelinePercent}%` : NO_VALUE),
  },
  { title: "Verdict", cell: ({ verdict }) => (verdict ? humanize(verdict) : NO_VALUE) },
];

export function StatusBadge({ complaint: { status, closedAt, trades } }: { readonly complaint: ComplaintView }) {
  if (closedAt === null)
    return <span class={`badge ${status === "ruled" ? "accent" : "warn"}`}>{humanize(status)}</span>;
  if (status !== "final") return <span class="badge muted">{humanize(status)}</span>;
  const isBroken = trades.some(({ verdict }) => verdict === "break");
  return <span class={`badge ${isBroken ? "sell" : "buy"}`}>{isBroken ? "Broken" : "Stands"}</span>;
}

function detailsOf({
  status,
  ruleBy,
  appealBy,
  closedAt,
  leverage,
  securities,
  withdrawalAsked,
}: ComplaintView): Record<string, string> {
  const formatDateTime = (time: string) => `${time.slice(0, 10)} ${formatTime(time)}`;
  return {
    ...(status === "pending" && { "Ruling due by": formatDateTime(ruleBy) }),
    ...(status === "ruled" && appealBy && { "Takes effect, unless appealed, at": formatDateTime(appealBy) }),
    ...(status === "appealed" && { "Waits for": "The Review Council" }),
    ...(closedAt ? { Ended: formatDateTime(closedAt) } : withdrawalAsked && { Withdrawal: "Waits for every party" }),
    ...(leverage > 1 && { Leverage: `${leverage}x` }),
    ...(securities > 1 && { "Securities filed on": String(securities) }),
  };
}

export function ComplaintDetail(props: ComplaintActionProps & { readonly complaint: ComplaintView }) {
  const { complaint } = props;
  const appeals = complaint.appeals.map(({ outcome, ...appeal }) => ({
    ...appeal,
    text: `Appeal: ${outcome ?? "open"}`,
  }));
  const history = [...complaint.statements, ...appeals].sort((a, b) => a.time.localeCompare(b.time));
  return (
    <Panel title={`${complaint.complaintId} · ${complaint.symbol}`} actions={<StatusBadge complaint={complaint} />}>
      <div class="complaints-padded">
        <DescriptionList items={detailsOf(complaint)} />
      </div>
      {complaint.closedAt === null && <ComplaintActions {...props} />}
      <Table
        label="Disputed trades"
        columns={COLUMNS}
        rows={complaint.trades}
        rowKey={(trade) => trade.tradeId}
        empty=""
      />
      <ol class="complaints-history complaints-padded">
        {history.map(({ time, by, text }, index) => (
          <li key={index}>
            <span class="muted">{formatTime(time)}</span> <b>{humanize(by)}</b> {text}
          </li>
        ))}
      </ol>
    </Panel>
  );
}
