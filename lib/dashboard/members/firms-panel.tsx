import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import type { FirmView } from "../../client/members.ts";
import { useAction } from "../action.ts";
import { SelectField, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { humanize } from "../format.ts";
import { StandingBadge } from "./standing-badge.tsx";

export interface FirmsProps {
  readonly client: VenueClient;
  readonly isOperator: boolean;
  readonly firms: readonly FirmView[];
}

type Props = FirmsProps & { onChanged(): void };

const COLUMNS: readonly Column<FirmView>[] = [
  { title: "Firm", cell: ({ firm }) => firm },
  {
    title: "Role",
    class: "wide-only",
    cell: ({ mpids: [first] }) => (first?.role === "ecn" ? "ECN" : humanize(first?.role ?? "")),
  },
  { title: "MPIDs", cell: ({ mpids }) => mpids.map(({ mpid }) => mpid).join(", ") },
  {
    title: "Cleared by",
    cell: ({ firm, clearingFirm }) => (clearingFirm === firm ? "Itself" : (clearingFirm ?? "Nobody")),
  },
  {
    title: "Standing",
    class: "members-remark",
    cell: ({ suspension, clearingFirm }) => (
      <>
        <StandingBadge standing={suspension || clearingFirm === null ? "suspended" : "active"} />
        {suspension?.reason}
      </>
    ),
  },
];

export function FirmsPanel(props: Props) {
  const { firms, isOperator } = props;
  return (
    <Panel title="Firms">
      {isOperator && <FirmControls {...props} />}
      <Table label="Firms" columns={COLUMNS} rows={firms} rowKey={({ firm }) => firm} empty="There are no members." />
    </Panel>
  );
}

function FirmControls({ client, firms, onChanged }: Props) {
  const [selected, setSelected] = useState("");
  const [reason, setReason] = useState("");
  const [clearer, setClearer] = useState<string>();
  const { error, isBusy, run } = useAction();
  const current = firms.find(({ firm }) => firm === selected) ?? firms[0];
  if (current === undefined) return null;
  const { firm, suspension } = current;
  const clearingFirm = clearer ?? current.clearingFirm ?? "";
  const send = (work: () => Promise<unknown>) => () => run(() => work().then(onChanged));
  const changeSuspension = send(() => (suspension ? client.firms.reinstate(firm) : client.firms.suspend(firm, reason)));
  const changeClearing = send(() =>
    clearingFirm === "" ? client.firms.endClearing(firm) : client.firms.setClearingFirm(firm, clearingFirm),
  );
  const options = firms.map((each) => <option key={each.firm}>{each.firm}</option>);
  function select(name: string): void {
    setSelected(name);
    setClearer(undefined);
  }
  return (
    <div class="members-controls">
      <SelectField label="Firm" value={firm} onChange={select}>
        {options}
      </SelectField>
      {!suspension && <TextField label="Reason" maxLength={200} value={reason} onChange={setReason} />}
      <button type="button" disabled={isBusy || (!suspension && reason.trim() === "")} onClick={changeSuspension}>
        {suspension ? "Reinstate" : "Suspend"} {firm}
      </button>
      <SelectField label="Cleared by" value={clearingFirm} onChange={setClearer}>
        {options}
        <option value="">Nobody</option>
      </SelectField>
      <button type="button" disabled={isBusy || clearingFirm === (current.clearingFirm ?? "")} onClick={changeClearing}>
        Set clearing
      </button>
      <ErrorMessage error={error} />
    </div>
  );
}
