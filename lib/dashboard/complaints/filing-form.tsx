import { useState } from "preact/hooks";
import type { ComplaintView, NewMotion } from "../../client/index.ts";
import { MOTION_RULES } from "../../features/complaints/complaint.ts";
import { Panel } from "../components/panel.tsx";
import { Failure } from "../components/states.tsx";
import { useAction } from "../desk/action.ts";
import { CheckField, Form, SelectField, TextField } from "../desk/fields.tsx";
import { inWords } from "../format.ts";
import type { Seat } from "../session.ts";

export interface Acting {
  readonly seat: Seat;
  onChanged(complaint: ComplaintView): void;
}

const BLANK = {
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
type Typed = typeof BLANK;

/** Undefined if none is typed. */
export function tradeIdsOf(text: string): number[] | undefined {
  return text.match(/[^\s,]+/g)?.map(Number);
}

function send({ client, mpid }: Seat, typed: Typed): Promise<ComplaintView> {
  const [symbol, tradeIds] = [typed.symbol.trim().toUpperCase(), tradeIdsOf(typed.trades)];
  const { basis, breaches52WeekRange, final } = typed;
  if (mpid !== null) {
    const participantFiledAt = typed.participantFiledAt || undefined;
    return client.complaints.file({ symbol, tradeIds: tradeIds ?? [], basis, participantFiledAt, breaches52WeekRange });
  }
  const [from, to, referencePrice] = [typed.from, typed.to, typed.referencePrice].map((text) => text || undefined);
  const ground = typed.ground as NewMotion["ground"];
  return client.complaints.breakTrades({ symbol, tradeIds, basis, ground, from, to, referencePrice, final });
}

/** A member's complaint, or the operator's own motion. */
export function FilingForm({ seat, onChanged }: Acting) {
  const [typed, setTyped] = useState(BLANK);
  const { error, isBusy, run } = useAction();
  const field = <Name extends keyof Typed>(name: Name) => ({
    value: typed[name],
    onChange: (value: Typed[Name]) => setTyped((before) => ({ ...before, [name]: value })),
  });
  const submit = () =>
    run(() =>
      send(seat, typed)
        .then(onChanged)
        .then(() => setTyped(BLANK)),
    );
  const isMember = seat.mpid !== null;
  return (
    <Panel title={isMember ? "File a complaint" : "Own motion"}>
      <Form class="complaints-padded" onSubmit={submit}>
        <TextField label="Symbol" required {...field("symbol")} />
        <TextField label="Trade ids" required={isMember} placeholder="17, 18" {...field("trades")} />
        {isMember ? (
          <>
            <div class="whole">
              <TextField
                label="If routed here: when your participant complained"
                shape="time"
                {...field("participantFiledAt")}
              />
            </div>
            <CheckField label="It breaches the 52-week high or low" {...field("breaches52WeekRange")} />
          </>
        ) : (
          <>
            <TextField label="Or from" shape="time" {...field("from")} />
            <TextField label="To" shape="time" {...field("to")} />
            <SelectField label="Ground" {...field("ground")}>
              {Object.entries(MOTION_RULES).map(([ground, rule]) => (
                <option key={ground} value={ground} title={`Rule ${rule}`}>
                  {inWords(ground)}
                </option>
              ))}
            </SelectField>
            <TextField label="Reference price" shape="price" placeholder="Last sale" {...field("referencePrice")} />
            <CheckField label="Final at once, with no appeal" {...field("final")} />
          </>
        )}
        <div class="whole">
          <TextField label="Basis" required maxLength={1000} {...field("basis")} />
        </div>
        <button type="submit" class="primary whole" disabled={isBusy}>
          {isMember ? "File" : "Rule the trades void"}
        </button>
        {isMember && (
          <p class="muted">
            Within 30 minutes of the trade. Its id is under Fills in the blotter. The contra party reads the basis, and
            is not told who you are.
          </p>
        )}
        <Failure error={error} />
      </Form>
    </Panel>
  );
}
