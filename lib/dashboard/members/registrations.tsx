import { useState } from "preact/hooks";
import type { RegistrationAction, RegistrationRuling, RegistrationView } from "../../client/members.ts";
import { QUOTE_MODES } from "../../engine/commands.ts";
import { GROUNDS } from "../../features/members/registration/grounds.ts";
import { registrationRemark } from "../../features/members/registration-remark.ts";
import { useAction } from "../action.ts";
import { SelectField, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { humanize } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import type { FirmsProps } from "./firms-panel.tsx";
import { REFRESH_MILLIS } from "./market-makers.tsx";
import { StandingBadge } from "./standing-badge.tsx";

type Props = FirmsProps & { readonly symbol: string };

const MEMBER_ACTIONS = ["register", "requestWithdrawal", "resume", "terminate", "reportAccident"];
const OPERATOR_ACTIONS = ["register", "excuse", "denyWithdrawal", "mark", "suspend", "terminate", "reinstate"];

const COLUMNS: readonly Column<RegistrationView>[] = [
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "MPID", cell: ({ mpid }) => mpid },
  { title: "Standing", cell: (registration) => <StandingBadge {...registration} /> },
  { title: "Remark", class: "members-remark", cell: (registration) => humanize(registrationRemark(registration)) },
];

export function RegistrationsPanel(props: Props) {
  const { client } = props;
  const { value, error, reload } = useQuery(() => client.firms.registrations(), [client], REFRESH_MILLIS);
  return (
    <Panel title="Registrations">
      <RegistrationControls {...props} onChanged={reload} />
      {value === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Registrations"
          columns={COLUMNS}
          rows={value}
          rowKey={({ symbol, mpid }) => `${symbol} ${mpid}`}
          empty="There are none. A market maker's first quote in a symbol registers it."
        />
      )}
    </Panel>
  );
}

function NameField(props: { label: string; names: readonly string[]; value: string; onChange(name: string): void }) {
  return (
    <SelectField {...props}>
      {props.names.map((name) => (
        <option key={name} value={name}>
          {name === "" ? "As requested" : humanize(name)}
        </option>
      ))}
    </SelectField>
  );
}

function RegistrationControls({ client, isOperator, firms, symbol, onChanged }: Props & { onChanged(): void }) {
  const { member } = useSession();
  const makers = firms.filter(({ mpids }) => mpids[0]?.role === "marketMaker").map(({ firm }) => firm);
  const [form, setForm] = useState({ action: "register", mpid: "", grounds: "", through: "", mode: "normal" });
  const { error, isBusy, run } = useAction();
  const mpid = isOperator ? form.mpid || makers[0] : makers.find((firm) => firm === member?.mpid);
  if (mpid === undefined) return null;
  const { action, mode, through } = form;
  const grounds = isOperator ? form.grounds : form.grounds || "equipment";
  const isWithdrawal = action === "excuse" || action === "requestWithdrawal";
  const set = (field: keyof typeof form) => (value: string) => setForm({ ...form, [field]: value });
  const terms = isWithdrawal ? { grounds: grounds || undefined, through: through || undefined } : {};
  const request = { action, ...terms, ...(action === "mark" && { mode }) };
  const send = () =>
    isOperator
      ? client.firms.rule(mpid, symbol, request as RegistrationRuling)
      : client.firms.act(symbol, request as RegistrationAction);
  return (
    <div class="members-controls">
      {isOperator && <NameField label="Market maker" names={makers} value={mpid} onChange={set("mpid")} />}
      <NameField
        label="Action"
        names={isOperator ? OPERATOR_ACTIONS : MEMBER_ACTIONS}
        value={action}
        onChange={set("action")}
      />
      {action === "mark" && <NameField label="Mark" names={QUOTE_MODES} value={mode} onChange={set("mode")} />}
      {isWithdrawal && (
        <>
          <NameField
            label="Grounds"
            names={isOperator ? ["", ...GROUNDS] : GROUNDS}
            value={grounds}
            onChange={set("grounds")}
          />
          <TextField label="Through" placeholder="YYYY-MM-DD" value={through} onChange={set("through")} />
        </>
      )}
      <button type="button" class="primary" disabled={isBusy} onClick={() => run(() => send().then(onChanged))}>
        {humanize(action)} in {symbol}
      </button>
      <ErrorMessage error={error} />
    </div>
  );
}
