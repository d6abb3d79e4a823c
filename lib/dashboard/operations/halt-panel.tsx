import { useState } from "preact/hooks";
import { HALT_REASONS, haltReasonOf } from "../../engine/halts/reasons.ts";
import type { Command } from "../../protocol/commands.ts";
import { useAction } from "../action.ts";
import { Form, SelectField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, ErrorMessage } from "../components/placeholders.tsx";
import { humanize } from "../format.ts";
import { isOffering, runCommandOrThrow, type SymbolPanelProps } from "./commands.ts";
import { Countdown } from "./countdown.tsx";

/** An offering has its own panel, and only a circuit breaker halts the whole market. */
const REASONS = Object.entries(HALT_REASONS).filter(
  ([name, { kind }]) => kind !== "firstPricing" && !name.startsWith("marketWide"),
);

function reasonTitle(name: string): string {
  return name === "secSuspension" ? "SEC suspension" : humanize(name);
}

export function HaltPanel(props: SymbolPanelProps) {
  const { client, status, onChanged } = props;
  const { symbol, halted, period } = status;
  const [selected, setSelected] = useState("news");
  const { error, run } = useAction();
  const send = (command: Command) => run(() => runCommandOrThrow(client, command).then(onChanged));
  const reason = halted ? (status.reason ?? "") : selected;
  const { rule, kind } = haltReasonOf(reason);
  const hasCross = kind !== "noCross" && status.listingMarket === "NASDAQ";
  if (isOffering(status)) {
    return (
      <Panel title="Halt">
        <Empty>{symbol} is waiting for its first cross.</Empty>
      </Panel>
    );
  }
  return (
    <Panel title="Halt">
      <Form
        class="padded"
        onSubmit={() => send(halted ? { type: "resume", symbol } : { type: "halt", symbol, reason })}
      >
        {halted ? (
          <p>
            {symbol} is halted: <b>{reasonTitle(reason)}</b>
          </p>
        ) : (
          <div class="full-width">
            <SelectField label="Reason" value={selected} onChange={setSelected}>
              {REASONS.map(([name, { code }]) => (
                <option key={name} value={name}>
                  {reasonTitle(name)} ({code})
                </option>
              ))}
            </SelectField>
          </div>
        )}
        <p class="muted">
          Rule {rule}. {hasCross ? "It ends with a display-only period and a cross." : "It ends without a cross."}
        </p>
        <Countdown {...props} />
        <button type="submit" class={halted ? "primary" : "primary danger"} disabled={halted && period !== null}>
          {halted ? "Resume" : "Halt"} {symbol}
        </button>
        {halted && hasCross && (
          <button type="button" onClick={() => send({ type: "resume", symbol, force: true })}>
            Cross now
          </button>
        )}
        <ErrorMessage error={error} />
      </Form>
    </Panel>
  );
}
