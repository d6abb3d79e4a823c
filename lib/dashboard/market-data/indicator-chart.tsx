import uPlot from "uplot";
import { Chart, type ChartOptions, timeAxis } from "../components/chart.tsx";
import { Empty } from "../components/placeholders.tsx";
import { wallSeconds } from "../format.ts";
import { cssVariable } from "../theme.ts";
import type { Cross, Indicator } from "./auction.ts";
import { priceAxis, priceRange } from "./price-scale.ts";

const PRICES = ["farPrice", "referencePrice", "nearPrice"] as const;
const MIN_SPAN_SECONDS = 10;

function options(): ChartOptions {
  const line = { paths: uPlot.paths.stepped?.({ align: 1 }), points: { show: false } };
  return {
    padding: [10, 0, 0, 30],
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_plot, first, last) => [Math.min(first, last - MIN_SPAN_SECONDS), last] },
      y: { range: (_plot, low, high) => priceRange(low, high) },
    },
    axes: [timeAxis(), priceAxis()],
    // The three often agree, so each is drawn so that the one beneath still shows.
    series: [
      {},
      { ...line, stroke: cssVariable("warn"), width: 1.5, dash: [4, 3] },
      { ...line, stroke: `${cssVariable("muted")}80`, width: 4 },
      { ...line, stroke: cssVariable("accent"), width: 1.5 },
      { stroke: cssVariable("cross"), points: { show: true, size: 9, fill: cssVariable("cross") } },
    ],
  };
}

interface IndicatorChartProps {
  readonly indicators: readonly Indicator[];
  readonly cross: Cross | null;
  /** The time of the cross, where it is known. The chart runs up to it. */
  readonly until: string | null;
}

export function IndicatorChart({ indicators, cross, until }: IndicatorChartProps) {
  if (!indicators.some((indicator) => PRICES.some((name) => indicator[name] !== null)))
    return <Empty>No indicative price.</Empty>;
  const times = indicators.map(({ time }) => wallSeconds(time));
  const end = Math.max(times.at(-1) ?? 0, until ? wallSeconds(until) : 0);
  const lines = PRICES.map((name) => {
    const prices = indicators.map((indicator) => (indicator[name] === null ? null : Number(indicator[name])));
    return [...prices, cross ? prices.at(-1) : undefined];
  });
  const crossed = [...times.map(() => null), cross && Number(cross.price)];
  return (
    <Chart
      label="Reference, near and far prices over time"
      options={options}
      data={[[...times, end], ...lines, crossed]}
    />
  );
}
