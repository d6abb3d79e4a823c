import { useState } from "preact/hooks";
import type { Rate } from "../../features/clearing/charge.ts";
import { LIQUIDITY_FLAGS } from "../../features/clearing/liquidity.ts";
import { useAction } from "../action.ts";
import { Form, SelectField, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { useQuery } from "../query.ts";
import { formatExactMoney, liquidityTitle, type ReportProps } from "./reports.tsx";

const COLUMNS: readonly Column<[string, Rate]>[] = [
  { title: "Liquidity", cell: ([flag]) => liquidityTitle(flag) },
  { title: "A share", class: "numeric", cell: ([, rate]) => formatExactMoney(rate.perShare) },
  { title: "Below $1", class: "numeric", cell: ([, rate]) => `${rate.percentBelowDollar}%` },
];

export function SchedulePanel({ login, date }: ReportProps) {
  const { value, error, reload } = useQuery(() => login.client.clearing.schedule({ date }), [login.client, date]);
  if (value === undefined) {
    return (
      <Panel title="Schedule">
        <LoadingOrError error={error} />
      </Panel>
    );
  }
  const cycles = Object.entries(value.settlementDays).map(([edition, days]) => `T+${days} under ${edition}`);
  const upcomingChanges = value.changesOn.filter((from) => from > date);
  return (
    <Panel title="Schedule">
      <Table label="Schedule" columns={COLUMNS} rows={Object.entries(value.rates)} rowKey={([flag]) => flag} empty="" />
      <p class="padded muted">
        Trades settle {cycles.reverse().join(", ")}.{" "}
        {upcomingChanges.length > 0 && `It changes on ${upcomingChanges.join(", ")}.`}
      </p>
      {login.role === "operator" && <RateForm login={login} onChanged={reload} />}
    </Panel>
  );
}

function RateForm({ login, onChanged }: Pick<ReportProps, "login"> & { onChanged(): void }) {
  const [flag, setFlag] = useState("removed");
  const [from, setFrom] = useState("");
  const [perShare, setPerShare] = useState("");
  const [percent, setPercent] = useState("");
  const { error, run } = useAction();
  const rates = { [flag]: { perShare: perShare || undefined, percentBelowDollar: percent || undefined } };
  const amend = () => login.client.clearing.amendSchedule({ from: from || undefined, rates }).then(onChanged);
  return (
    <Form class="padded" onSubmit={() => run(amend)}>
      <SelectField label="Liquidity" value={flag} onChange={setFlag}>
        {LIQUIDITY_FLAGS.map((each) => (
          <option key={each} value={each}>
            {liquidityTitle(each)}
          </option>
        ))}
      </SelectField>
      <TextField label="From" placeholder="Tomorrow" value={from} onChange={setFrom} />
      <TextField label="Dollars a share" placeholder="As it is" value={perShare} onChange={setPerShare} />
      <TextField label="Percent below $1" placeholder="As it is" value={percent} onChange={setPercent} />
      <button type="submit" disabled={perShare === "" && percent === ""}>
        Change the rate
      </button>
      <ErrorMessage error={error} />
    </Form>
  );
}
