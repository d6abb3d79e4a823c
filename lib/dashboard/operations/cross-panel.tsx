import { useEffect, useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { formatPrice, formatTime } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { runCommandOrThrow, type SymbolPanelProps } from "./commands.ts";
import { CrossExplanation } from "./cross-explanation.tsx";
import type { Explanation } from "./supply-demand-chart.tsx";

const CROSS_KIND_TITLES = { open: "Opening", close: "Closing", halt: "Halt", ipo: "IPO", evi: "EVI" };
const NEXT = "next";

/** `explain` is a journaled command, so it is sent only on request or when the status changes, and never polled. */
function NextCross({ client, status: { symbol, phase, halted, period } }: SymbolPanelProps) {
  const explain = async () =>
    (await runCommandOrThrow(client, { type: "explain", symbol })).findLast((event) => event.type === "explanation");
  const { value, error, reload } = useQuery(explain, [client, symbol, phase, halted, period]);
  return (
    <>
      <p class="next-cross muted">
        {value &&
          `${CROSS_KIND_TITLES[value.kind]} cross, as if held at ${formatTime(value.time)}. It counts hidden orders.`}
        <button type="button" class="small" onClick={reload}>
          Ask again
        </button>
      </p>
      {value && !error ? <CrossExplanation explanation={value} /> : <LoadingOrError error={error} />}
    </>
  );
}

/** The explanations of crosses that ran. The venue's list also holds the results of `explain` commands. */
async function pastCrosses(client: VenueClient, symbol: string): Promise<Explanation[]> {
  const explanations = await client.explanations(symbol);
  const dates = new Set(explanations.map(({ time }) => time.slice(0, 10)));
  const days = await Promise.all([...dates].map((date) => client.imbalances(symbol, { date })));
  return days
    .flatMap(({ crosses }) => crosses)
    .flatMap(
      (cross) =>
        explanations.findLast(
          ({ time, kind, price }) => time === cross.time && kind === cross.kind && price === cross.price,
        ) ?? [],
    );
}

export function CrossPanel(props: SymbolPanelProps) {
  const { client, status } = props;
  const { symbol } = status;
  const { stream } = useSession();
  const [selected, setSelected] = useState<string | null>(null);
  const past = useQuery(() => pastCrosses(client, symbol), [client, symbol]);
  useEffect(
    () =>
      stream.subscribe(
        { channel: "imbalance", symbol },
        { onSnapshot: past.reload, onMessage: ({ type }) => type === "cross" && past.reload() },
      ),
    [stream, symbol],
  );

  const crosses = past.value?.toReversed() ?? [];
  // By default, a halted symbol shows its next cross, and any other symbol its latest.
  const defaultCross = status.halted ? undefined : crosses[0];
  const shown = selected === null ? defaultCross : crosses.find(({ seq }) => String(seq) === selected);
  const picker = (
    <select
      aria-label="Cross"
      value={shown ? String(shown.seq) : NEXT}
      onChange={(event) => setSelected(event.currentTarget.value)}
    >
      <option value={NEXT}>Next cross</option>
      {crosses.map(({ seq, kind, time, price }) => (
        <option key={seq} value={String(seq)}>
          {CROSS_KIND_TITLES[kind]} cross, {time.slice(0, 10)} {formatTime(time)}
          {price !== null && `, at ${formatPrice(price)}`}
        </option>
      ))}
    </select>
  );
  return (
    <Panel title="Supply and demand" class="cross-panel" actions={picker}>
      {past.value === undefined ? (
        <LoadingOrError error={past.error} />
      ) : shown ? (
        <CrossExplanation explanation={shown} />
      ) : (
        <NextCross {...props} />
      )}
    </Panel>
  );
}
