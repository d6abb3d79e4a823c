import { useState } from "preact/hooks";
import type { SymbolStatus } from "../../client/index.ts";
import { useVenueDate } from "../clock.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { ToggleGroup } from "../components/toggle-group.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { useAuctionMessages } from "./auction.ts";
import { candlesOf } from "./candles.ts";
import { PriceChart } from "./price-chart.tsx";
import { useTape } from "./tape.ts";

const BARS_REFRESH_MILLIS = 10_000;
const MAX_CANDLES = 200;
const INTERVALS = [
  [5, "5s"],
  [15, "15s"],
  [60, "1m"],
  [300, "5m"],
] as const;

export function PricePanel({ status: { symbol, bands } }: { readonly status: SymbolStatus }) {
  const { client } = useSession();
  const date = useVenueDate();
  const [intervalSeconds, setIntervalSeconds] = useState<number>(15);
  const [showsBands, setShowsBands] = useState(false);
  const bars = useQuery(
    () => client.bars(symbol, { interval: intervalSeconds }),
    [symbol, intervalSeconds, date],
    BARS_REFRESH_MILLIS,
  );
  const tape = (useTape(symbol).trades ?? []).filter(({ time, broken }) => !broken && time.slice(0, 10) === date);
  const { messages = [] } = useAuctionMessages(symbol);
  const model = {
    candles: candlesOf(bars.value?.slice(-MAX_CANDLES) ?? [], tape, intervalSeconds),
    crosses: messages.filter((message) => message.type === "cross"),
    lowerBand: bands?.lower ? Number(bands.lower) : null,
    upperBand: bands?.upper ? Number(bands.upper) : null,
    intervalSeconds,
    showsBands,
  };
  const actions = (
    <>
      <ToggleGroup
        label="Scale"
        options={[
          [false, "Fit prices"],
          [true, "Fit bands"],
        ]}
        value={showsBands}
        onChange={setShowsBands}
      />
      <ToggleGroup label="Interval" options={INTERVALS} value={intervalSeconds} onChange={setIntervalSeconds} />
    </>
  );
  return (
    <Panel title="Price" class="prices" actions={actions}>
      {bars.value === undefined ? (
        <LoadingOrError error={bars.error} />
      ) : model.candles.length === 0 ? (
        <Empty>No trades yet today.</Empty>
      ) : (
        <PriceChart model={model} />
      )}
    </Panel>
  );
}
