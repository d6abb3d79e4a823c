import { useState } from "preact/hooks";
import type { RiskClient, RiskSummary } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { ExposurePanel } from "./exposure.tsx";
import { NoticesPanel, ReviewsPanel } from "./notices-and-reviews.tsx";
import type { RiskPanelProps } from "./panel-props.ts";
import { ControlsPanel, LevelsPanel, ThresholdsPanel } from "./settings.tsx";
import "./risk.css";

const REFRESH_MILLIS = 2_000;

function stateOf({ breach, levels }: RiskSummary) {
  if (breach !== null) return <span class="badge sell">Stopped</span>;
  return (levels.grossExecuted ?? levels.grossNotional) === null ? null : <span class="badge buy">Armed</span>;
}

function MemberRisk({ riskClient, mpid }: { readonly riskClient: RiskClient; readonly mpid: string }) {
  const { member, operator } = useSession();
  const { value, error, reload } = useQuery(
    () => Promise.all([riskClient.of(mpid), riskClient.notices(mpid), riskClient.reviews(mpid)]),
    [riskClient, mpid],
    REFRESH_MILLIS,
  );
  if (value === undefined) return <LoadingOrError error={error} />;
  const [risk, { notices }, { reviews }] = value;
  const panelProps: RiskPanelProps = {
    risk,
    clientFor: (responsible) => (member !== null && member.mpid === responsible ? member : operator)?.client.risk,
    onChanged: reload,
  };
  return (
    <div class="risk-member">
      <ExposurePanel {...panelProps} error={error} />
      <div class="risk-settings">
        <LevelsPanel {...panelProps} />
        <ControlsPanel {...panelProps} />
        {risk.clearingFirm !== null && <ThresholdsPanel {...panelProps} />}
      </div>
      {risk.clearingFirm !== null && <ReviewsPanel {...panelProps} reviews={reviews} />}
      <NoticesPanel notices={notices} />
    </div>
  );
}

export function RiskPage() {
  const { member, operator, client } = useSession();
  const riskClient = ((operator ?? member)?.client ?? client).risk;
  const { value: members, error } = useQuery(() => riskClient.members(), [riskClient], REFRESH_MILLIS);
  const [selected, select] = useState(member?.mpid);
  if (members === undefined) return <LoadingOrError error={error} />;
  const shown = (members.find(({ mpid }) => mpid === selected) ?? members[0])?.mpid;
  const columns: Column<RiskSummary>[] = [
    {
      title: "MPID",
      cell: ({ mpid }) => (
        <button type="button" class="risk-member-button" aria-pressed={mpid === shown} onClick={() => select(mpid)}>
          {mpid}
        </button>
      ),
    },
    { title: "Kill Switch", cell: stateOf },
  ];
  return (
    <div class="risk-page">
      <Panel title="Members">
        <Table label="Members" columns={columns} rows={members} rowKey={({ mpid }) => mpid} empty="No members yet." />
      </Panel>
      {shown !== undefined && <MemberRisk key={shown} riskClient={riskClient} mpid={shown} />}
    </div>
  );
}
