import { useCallback, useRef, useState } from "preact/hooks";
import { Chart, type ChartOptions, timeAxis } from "../components/chart.tsx";
import { formatPrice, formatShares, formatTime } from "../format.ts";
import { drawPrices, type PriceChartModel, VOLUME_HEIGHT_FRACTION } from "./price-drawing.ts";
import { priceAxis, priceRange } from "./price-scale.ts";

const MIN_CANDLE_SLOTS = 40;

function timeRange({ candles, intervalSeconds }: PriceChartModel): [number, number] {
  const start = (candles[0]?.start ?? 0) - intervalSeconds;
  const end = (candles.at(-1)?.start ?? 0) + 3 * intervalSeconds;
  return [start, Math.max(end, start + MIN_CANDLE_SLOTS * intervalSeconds)];
}

function rangeAboveVolume({ candles, showsBands, lowerBand, upperBand }: PriceChartModel): [number, number] {
  const bands = showsBands ? [lowerBand, upperBand].filter((band) => band !== null) : [];
  const prices = [...candles.flatMap(({ low, high }) => [low, high]), ...bands];
  const [low, high] = priceRange(Math.min(...prices), Math.max(...prices));
  return [high - (high - low) / (1 - VOLUME_HEIGHT_FRACTION), high];
}

export function PriceChart({ model }: { readonly model: PriceChartModel }) {
  const [hoveredIndex, setHoveredIndex] = useState<number | null>(null);
  const shown = useRef(model);
  shown.current = model;
  const options = useCallback(
    (): ChartOptions => ({
      padding: [8, 0, 0, 20],
      scales: {
        x: { time: false, range: () => timeRange(shown.current) },
        y: { range: () => rangeAboveVolume(shown.current) },
      },
      axes: [timeAxis(), priceAxis()],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: {
        draw: [(plot) => drawPrices(plot, shown.current)],
        setCursor: [(plot) => setHoveredIndex(plot.cursor.idx ?? null)],
      },
    }),
    [],
  );
  const { candles, intervalSeconds } = model;
  const candle = candles.at(hoveredIndex ?? -1);
  const middles = candles.map(({ start }) => start + intervalSeconds / 2);
  return (
    <div class="price-chart">
      <p class="readout">
        {candle && (
          <>
            {formatTime(candle.start)} O <b>{formatPrice(candle.open)}</b> H <b>{formatPrice(candle.high)}</b> L{" "}
            <b>{formatPrice(candle.low)}</b> C <b>{formatPrice(candle.close)}</b> V <b>{formatShares(candle.volume)}</b>
          </>
        )}
      </p>
      <Chart
        label="Prices and volume, with bands and crosses"
        options={options}
        data={[middles, candles.map(({ close }) => close)]}
      />
    </div>
  );
}
