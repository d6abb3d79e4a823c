import { useState } from "preact/hooks";
import type { ComplaintView, NewMotion } from "../../client/index.ts";
import { MOTION_RULES } from "../../features/complaints/complaint.ts";
import { useAction } from "../action.ts";
import { CheckField, Form, SelectField, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { humanize } from "../format.ts";
import type { Login } from "../session.ts";

export interface ComplaintActionProps {
  readonly login: Login;
  onChanged(complaint: ComplaintView): void;
}

const BLANK_FORM = {
  symbol: "",
  trades: "",
  basis: "",
  ground: "erroneous",
  from: "",
  to: "",
  referencePrice: "",
  participantFiledAt: "",
  breaches52WeekRange: false,
  final: false,
};
type FormValues = typeof BLANK_FORM;

/** Undefined if the text is blank. */
export function parseTradeIds(text: string): number[] | undefined {
  return text.match(/[^\s,]+/g)?.map(Number);
}

function send({ client, mpid }: Login, values: FormValues): Promise<ComplaintView> {
  const [symbol, tradeIds] = [values.symbol.trim().toUpperCase(), parseTradeIds(values.trades)];
  const { basis, breaches52WeekRange, final } = values;
  if (mpid !== null) {
    const participantFiledAt = values.participantFiledAt || undefined;
    return client.complaints.file({ symbol, tradeIds: tradeIds ?? [], basis, participantFiledAt, breaches52WeekRange });
  }
  const [from, to, referencePrice] = [values.from, values.to, values.referencePrice].map((text) => text || undefined);
  const ground = values.ground as NewMotion["ground"];
  return client.complaints.breakTrades({ symbol, tradeIds, basis, ground, from, to, referencePrice, final });
}

/** A member's complaint, or the operator's own motion. */
export function FilingForm({ login, onChanged }: ComplaintActionProps) {
  const [values, setValues] = useState(BLANK_FORM);
  const { error, isBusy, run } = useAction();
  const field = <Name extends keyof FormValues>(name: Name) => ({
    value: values[name],
    onChange: (value: FormValues[Name]) => setValues((before) => ({ ...before, [name]: value })),
  });
  const submit = () =>
    run(() =>
      send(login, values)
        .then(onChanged)
        .then(() => setValues(BLANK_FORM)),
    );
  const isMember = login.mpid !== null;
  return (
    <Panel title={isMember ? "File a complaint" : "Own motion"}>
      <Form class="complaints-padded" onSubmit={submit}>
        <TextField label="Symbol" required {...field("symbol")} />
        <TextField label="Trade ids" required={isMember} placeholder="17, 18" {...field("trades")} />
        {isMember ? (
          <>
            <div class="full-width">
              <TextField
                label="If routed here: when your participant complained"
                format="time"
                {...field("participantFiledAt")}
              />
            </div>
            <CheckField label="It breaches the 52-week high or low" {...field("breaches52WeekRange")} />
          </>
        ) : (
          <>
            <TextField label="Or from" format="time" {...field("from")} />
            <TextField label="To" format="time" {...field("to")} />
            <SelectField label="Ground" {...field("ground")}>
              {Object.entries(MOTION_RULES).map(([ground, rule]) => (
                <option key={ground} value={ground} title={`Rule ${rule}`}>
                  {humanize(ground)}
                </option>
              ))}
            </SelectField>
            <TextField label="Reference price" format="price" placeholder="Last sale" {...field("referencePrice")} />
            <CheckField label="Final at once, with no appeal" {...field("final")} />
          </>
        )}
        <div class="full-width">
          <TextField label="Basis" required maxLength={1000} {...field("basis")} />
        </div>
        <button type="submit" class="primary full-width" disabled={isBusy}>
          {isMember ? "File" : "Rule the trades void"}
        </button>
        {isMember && (
          <p class="muted">
            Within 30 minutes of the trade. Its id is under Fills in the blotter. The contra party reads the basis, and
            is not told who you are.
          </p>
        )}
        <ErrorMessage error={error} />
      </Form>
    </Panel>
  );
}
