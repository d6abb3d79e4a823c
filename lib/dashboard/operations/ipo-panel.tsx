import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import type { Command } from "../../protocol/commands.ts";
import { useAction } from "../action.ts";
import { CheckField, Form, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { formatPrice } from "../format.ts";
import { isOffering, runCommandOrThrow, type SymbolPanelProps } from "./commands.ts";
import { Countdown } from "./countdown.tsx";

/** Rule 4120(c)(8). */
const STEPS = ["List the offering", "Gather orders", "Display only", "See the expected price", "Approve the launch"];

function Steps({ current, children }: { readonly current: number; readonly children: ComponentChildren }) {
  return (
    <ol class="ipo-steps padded">
      {STEPS.map((title, step) => (
        <li key={title} class={step < current ? "done" : ""} aria-current={step === current ? "step" : undefined}>
          <span>{title}</span>
          {step === current && children}
        </li>
      ))}
    </ol>
  );
}

interface ListingProps {
  readonly client: VenueClient;
  onListed(symbol: string): void;
}

function ListingForm({ client, onListed }: ListingProps) {
  const [symbol, setSymbol] = useState("");
  const [price, setPrice] = useState("");
  const [underwriter, setUnderwriter] = useState("");
  const [isDirect, setIsDirect] = useState(false);
  const { error, run } = useAction();
  async function list(): Promise<void> {
    const reason = isDirect ? "directListing" : "ipo";
    await runCommandOrThrow(client, { type: "halt", symbol, reason, price, underwriter: underwriter || undefined });
    onListed(symbol);
  }
  return (
    <Steps current={0}>
      <Form onSubmit={() => run(list)}>
        <TextField label="New symbol" required value={symbol} onChange={(text) => setSymbol(text.toUpperCase())} />
        <TextField label="Offering price" format="price" required value={price} onChange={setPrice} />
        <CheckField label="Direct listing" value={isDirect} onChange={setIsDirect} />
        <TextField
          label="Underwriter's MPID"
          placeholder="Optional"
          value={underwriter}
          onChange={(text) => setUnderwriter(text.toUpperCase())}
        />
        <button type="submit" class="primary">
          List offering
        </button>
        <ErrorMessage error={error} />
      </Form>
    </Steps>
  );
}

function LaunchForm(symbolProps: SymbolPanelProps) {
  const { client, status, onChanged } = symbolProps;
  const { symbol, period } = status;
  const [expected, setExpected] = useState<string | null>(null);
  const [lowerBand, setLowerBand] = useState("0.10");
  const [upperBand, setUpperBand] = useState("0.10");
  const { error, run } = useAction();
  // Every step invalidates the last expected price, even a step that fails.
  const send = (command: Command) =>
    run(async () => {
      setExpected(null);
      const events = await runCommandOrThrow(client, command);
      setExpected(events.find((event) => event.type === "expectedPrice")?.price ?? null);
      onChanged();
    });
  const current = period === null ? 1 : period !== "preLaunch" ? 2 : expected === null ? 3 : 4;
  const next: Record<number, readonly [title: string, Command]> = {
    1: ["Begin quoting", { type: "resume", symbol }],
    3: ["Ready", { type: "ipo", symbol, action: "ready" }],
    4: [`Launch ${symbol}`, { type: "ipo", symbol, action: "approve", lowerBand, upperBand }],
  };
  const [title, step] = next[current] ?? [];
  return (
    <Steps current={current}>
      <Form onSubmit={() => step && send(step)}>
        {current === 1 && <p class="muted">Members may enter orders in {symbol}. None trades before the cross.</p>}
        {current === 2 && <Countdown {...symbolProps} />}
        {current === 4 && (
          <>
            <p>
              Expected price <b>{formatPrice(expected)}</b>
            </p>
            <TextField label="May fall by" format="price" required value={lowerBand} onChange={setLowerBand} />
            <TextField label="May rise by" format="price" required value={upperBand} onChange={setUpperBand} />
          </>
        )}
        {title && (
          <button type="submit" class="primary">
            {title}
          </button>
        )}
        {current > 1 && (
          <button type="button" onClick={() => send({ type: "ipo", symbol, action: "postpone" })}>
            Postpone
          </button>
        )}
        <ErrorMessage error={error} />
      </Form>
    </Steps>
  );
}

/** Launches the selected symbol if it is an offering, and otherwise lists a new one. */
export function IpoPanel({
  symbolProps,
  ...listing
}: ListingProps & { readonly symbolProps: SymbolPanelProps | undefined }) {
  return (
    <Panel title="IPO">
      {symbolProps && isOffering(symbolProps.status) ? (
        <LaunchForm key={symbolProps.status.symbol} {...symbolProps} />
      ) : (
        <ListingForm {...listing} />
      )}
    </Panel>
  );
}
