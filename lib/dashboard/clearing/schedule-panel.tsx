import { useState } from "preact/hooks";
import type { Rate } from "../../features/clearing/charge.ts";
import { LIQUIDITY_FLAGS } from "../../features/clearing/liquidity.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Failure, Pending } from "../components/states.tsx";
import { type Column, Table } from "../components/table.tsx";
import { useAction } from "../desk/action.ts";
import { Form, SelectField, TextField } from "../desk/fields.tsx";
import { exactMoney, flagTitle, type Subject } from "./reports.tsx";

const COLUMNS: readonly Column<[string, Rate]>[] = [
  { title: "Liquidity", cell: ([flag]) => flagTitle(flag) },
  { title: "A share", class: "figure", cell: ([, rate]) => exactMoney(rate.perShare) },
  { title: "Below $1", class: "figure", cell: ([, rate]) => `${rate.percentBelowDollar}%` },
];

export function SchedulePanel({ seat, date }: Subject) {
  const { value, error, reload } = useAnswer(() => seat.client.clearing.schedule({ date }), [seat.client, date]);
  if (value === undefined) {
    return (
      <Panel title="Schedule">
        <Pending error={error} />
      </Panel>
    );
  }
  const cycles = Object.entries(value.settlementDays).map(([edition, days]) => `T+${days} under ${edition}`);
  const coming = value.changesOn.filter((from) => from > date);
  return (
    <Panel title="Schedule">
      <Table label="Schedule" columns={COLUMNS} rows={Object.entries(value.rates)} rowKey={([flag]) => flag} empty="" />
      <p class="padded muted">
        Trades settle {cycles.reverse().join(", ")}. {coming.length > 0 && `It changes on ${coming.join(", ")}.`}
      </p>
      {seat.role === "operator" && <RateForm seat={seat} onChanged={reload} />}
    </Panel>
  );
}

function RateForm({ seat, onChanged }: Pick<Subject, "seat"> & { onChanged(): void }) {
  const [flag, setFlag] = useState("removed");
  const [from, setFrom] = useState("");
  const [perShare, setPerShare] = useState("");
  const [percent, setPercent] = useState("");
  const { error, run } = useAction();
  const rates = { [flag]: { perShare: perShare || undefined, percentBelowDollar: percent || undefined } };
  const amend = () => seat.client.clearing.amendSchedule({ from: from || undefined, rates }).then(onChanged);
  return (
    <Form class="padded" onSubmit={() => run(amend)}>
      <SelectField label="Liquidity" value={flag} onChange={setFlag}>
        {LIQUIDITY_FLAGS.map((each) => (
          <option key={each} value={each}>
            {flagTitle(each)}
          </option>
        ))}
      </SelectField>
      <TextField label="From" placeholder="Tomorrow" value={from} onChange={setFrom} />
      <TextField label="Dollars a share" placeholder="As it is" value={perShare} onChange={setPerShare} />
      <TextField label="Percent below $1" placeholder="As it is" value={percent} onChange={setPercent} />
      <button type="submit" disabled={perShare === "" && percent === ""}>
        Change the rate
      </button>
      <Failure error={error} />
    </Form>
  );
}
