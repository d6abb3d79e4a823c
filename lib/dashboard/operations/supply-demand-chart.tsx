import { useCallback, useMemo } from "preact/hooks";
import uPlot from "uplot";
import type { MarketEventOf } from "../../protocol/events.ts";
import { axis, Chart, type ChartOptions } from "../components/chart.tsx";
import { formatCompact, formatPrice } from "../format.ts";
import { cssVariable } from "../theme.ts";

export type Explanation = MarketEventOf<"explanation">;
export type Level = Explanation["levels"][number];

const PRICE_STEPS = [0.0001, 0.001, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 1_000, 10_000];

function markCross(plot: uPlot, price: number, executed: number): void {
  const { ctx, bbox } = plot;
  const [x, y] = [plot.valToPos(price, "x", true), plot.valToPos(executed, "y", true)];
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = cssVariable("cross");
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
  ctx.beginPath();
  ctx.moveTo(bbox.left, y);
  ctx.lineTo(x, y);
  ctx.lineTo(x, bbox.top + bbox.height);
  ctx.stroke();
  ctx.beginPath();
  ctx.arc(x, y, 4.5 * devicePixelRatio, 0, 2 * Math.PI);
  ctx.fill();
  ctx.restore();
}

function curve(side: "buy" | "sell"): uPlot.Series {
  // Between two prices, demand is that of the higher and supply that of the lower.
  const paths = uPlot.paths.stepped?.({ align: side === "buy" ? -1 : 1 });
  return {
    paths,
    stroke: cssVariable(side),

    width: 2,
    points: { show: true, size: 4, fill: cssVariable(side) },
  };
}

function optionsFor(cross: Level | undefined): ChartOptions {
  const margin = (low: number, high: number) => Math.max((high - low) * 0.03, low * 0.0001);
  return {
    padding: [12, 16, 0, 0],
    scales: {
      x: { time: false, range: (_plot, low, high) => [low - margin(low, high), high + margin(low, high)] },
      y: { range: (_plot, _low, high) => [0, Math.max(100, high * 1.05)] },
    },
    axes: [
      axis({ size: 26, space: 64, incrs: PRICE_STEPS, values: (_plot, splits) => splits.map(formatPrice) }),
      axis({ size: 48, values: (_plot, splits) => splits.map(formatCompact) }),
    ],
    series: [{}, curve("buy"), curve("sell")],
    hooks: { draw: [(plot) => cross && markCross(plot, Number(cross.price), cross.executed)] },
  };
}

/** The shares that would buy and sell at each price. `levels` come highest first. */
export function SupplyDemandChart({
  levels,
  cross,
}: {
  readonly levels: readonly Level[];
  readonly cross: Level | undefined;
}) {
  const data = useMemo((): uPlot.AlignedData => {
    const ascending = levels.toReversed();
    return [
      ascending.map(({ price }) => Number(price)),
      ascending.map(({ demand }) => demand),
      ascending.map(({ supply }) => supply),
    ];
  }, [levels]);
  return (
    <Chart label="Supply and demand by price" data={data} options={useCallback(() => optionsFor(cross), [cross])} />
  );
}
