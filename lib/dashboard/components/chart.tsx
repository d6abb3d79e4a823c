import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { formatTime } from "../format.ts";
import { cssVariable, useTheme } from "../theme.ts";

export type ChartOptions = Omit<uPlot.Options, "width" | "height">;

interface ChartProps {
  readonly label: string;
  readonly data: uPlot.AlignedData;
  /** The chart is rebuilt when the theme or this function changes, so pass the same function on every render. */
  options(): ChartOptions;
}

const TIME_STEPS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400];

/** An axis in the theme's colours. */
export function axis(overrides: uPlot.Axis = {}): uPlot.Axis {
  const grid = { stroke: cssVariable("grid"), width: 1 };
  return {
    stroke: cssVariable("muted"),
    font: `11px ${cssVariable("font")}`,
    grid,
    ticks: { show: false },
    gap: 4,
    ...overrides,
  };
}

/** For an x scale of `wallSeconds`. */
export function timeAxis(): uPlot.Axis {
  return axis({
    size: 24,
    space: 72,
    incrs: TIME_STEPS_SECONDS,
    values: (_plot, splits, _axis, _space, step) => splits.map((at) => formatTime(at).slice(0, step < 60 ? 8 : 5)),
  });
}

/** A uPlot that fills its parent, which must have a height. */
export function Chart({ label, data, options }: ChartProps) {
  const container = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const theme = useTheme();

  useLayoutEffect(() => {
    const element = container.current as HTMLDivElement;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const defaults = { legend: { show: false }, cursor: { drag: { x: false, y: false }, points: { show: false } } };
    const instance = new uPlot({ ...defaults, ...options(), ...size() }, data, element);
    const observer = new ResizeObserver(() => instance.setSize(size()));
    observer.observe(element);
    plot.current = instance;
    return () => {
      observer.disconnect();
      instance.destroy();
    };
  }, [options, theme]);
  useLayoutEffect(() => plot.current?.setData(data), [data]);

  return <div ref={container} class="chart" role="img" aria-label={label} />;
}
