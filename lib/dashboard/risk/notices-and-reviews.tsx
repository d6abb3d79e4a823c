import type { RiskNotice, TradeReview } from "../../client/index.ts";
import { DECISIONS } from "../../features/risk/types.ts";
import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatMoney, formatShares, formatTime, humanize } from "../format.ts";
import type { RiskPanelProps } from "./panel-props.ts";

const TONES: Readonly<Record<RiskNotice["kind"], string>> = {
  levelApproached: "warn",
  levelBreached: "sell",
  reinstated: "buy",
  preAlert: "warn",
  thresholdExceeded: "sell",
  tradeForReview: "accent",
  tradeReviewed: "",
  disconnected: "sell",
};

const NOTICE_COLUMNS: readonly Column<RiskNotice>[] = [
  { title: "Time", cell: ({ time }) => formatTime(time) },
  { title: "Notice", cell: ({ kind }) => <span class={`badge ${TONES[kind]}`}>{humanize(kind)}</span> },
  { title: "Rule", class: "wide-only", cell: ({ rule }) => rule },
  { title: "Message", class: "risk-message", cell: ({ message }) => message },
];

export function NoticesPanel({ notices }: { readonly notices: readonly RiskNotice[] }) {
  return (
    <Panel title="Notices">
      <Table
        label="Notices"
        columns={NOTICE_COLUMNS}
        rows={notices}
        rowKey={(row) => row.noticeId}
        empty="None today."
      />
    </Panel>
  );
}

export function ReviewsPanel({
  risk,
  reviews,
  clientFor,
  onChanged,
}: RiskPanelProps & { readonly reviews: TradeReview[] }) {
  const { error, run } = useAction();
  const client = clientFor(risk.clearingFirm);
  function outcome({ reviewId, decision, byDefault }: TradeReview) {
    if (decision !== null) return `${decision === "accept" ? "Accepted" : "Declined"}${byDefault ? " by default" : ""}`;
    if (client === undefined) return "Waiting";
    return DECISIONS.map((each) => (
      <button
        key={each}
        type="button"
        onClick={() => run(() => client.decide(risk.mpid, reviewId, each).then(onChanged))}
      >
        {humanize(each)}
      </button>
    ));
  }
  const columns: Column<TradeReview>[] = [
    { title: "Time", cell: ({ time }) => `${time.slice(0, 10)} ${formatTime(time)}` },
    { title: "Trade", cell: ({ side, quantity, symbol }) => `${humanize(side)} ${formatShares(quantity)} ${symbol}` },
    { title: "Value", class: "numeric", cell: ({ value }) => formatMoney(value) },
    { title: "Reaches", class: "wide-only", cell: ({ limit }) => humanize(limit) },
    { title: "Decide by", class: "wide-only", cell: ({ decideBy }) => formatTime(decideBy) },
    { title: "Decision", class: "risk-decision", cell: outcome },
  ];
  return (
    <Panel title="Large trades">
      <ErrorMessage error={error} />
      <Table
        label="Large trades"
        columns={columns}
        rows={reviews}
        rowKey={(row) => row.reviewId}
        empty="None to review."
      />
    </Panel>
  );
}
