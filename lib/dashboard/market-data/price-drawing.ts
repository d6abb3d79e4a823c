// Draws candles, volume, price bands and crosses on the price chart's canvas.

import type uPlot from "uplot";
import { CROSS_TITLES, formatPrice, formatShares, wallSeconds } from "../format.ts";
import { cssVariable } from "../theme.ts";
import type { Cross } from "./auction.ts";
import type { Candle } from "./candles.ts";

/** The fraction of the chart's height, at the bottom, that the volume bars take. */
export const VOLUME_HEIGHT_FRACTION = 0.18;

export interface PriceChartModel {
  readonly candles: readonly Candle[];
  readonly intervalSeconds: number;
  readonly crosses: readonly Cross[];
  readonly lowerBand: number | null;
  readonly upperBand: number | null;
  readonly showsBands: boolean;
}

/** A plot's canvas in CSS pixels. */
interface Canvas {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  x(seconds: number): number;
  y(price: number): number;
}

function drawDashedLine(
  { context }: Canvas,
  color: string,
  [x1, y1, x2, y2]: readonly [number, number, number, number],
): void {
  context.strokeStyle = color;
  context.setLineDash([3, 3]);
  context.beginPath();
  context.moveTo(x1 + 0.5, y1 + 0.5);
  context.lineTo(x2 + 0.5, y2 + 0.5);
  context.stroke();
}

function drawCandles({ context, height, x, y }: Canvas, { candles, intervalSeconds }: PriceChartModel): void {
  const halfWidth = Math.max(0, Math.min(6, Math.floor((x(intervalSeconds) - x(0)) * 0.34)));
  const maxVolume = Math.max(...candles.map(({ volume }) => volume));
  const [up, down] = [cssVariable("buy"), cssVariable("sell")];
  for (const { start, open, high, low, close, volume } of candles) {
    const middle = x(start + intervalSeconds / 2);
    const volumeHeight = Math.ceil((volume / maxVolume) * height * VOLUME_HEIGHT_FRACTION);
    context.fillStyle = close >= open ? up : down;
    context.fillRect(middle, y(high), 1, y(low) - y(high) + 1);
    context.fillRect(middle - halfWidth, y(Math.max(open, close)), 2 * halfWidth + 1, Math.abs(y(open) - y(close)) + 1);
    context.globalAlpha = 0.35;
    context.fillRect(middle - halfWidth, height - volumeHeight, 2 * halfWidth + 1, volumeHeight);
    context.globalAlpha = 1;
  }
}

/** A band that is off the scale is labelled at the nearest edge. */
function drawBand(canvas: Canvas, name: string, price: number | null): void {
  if (price === null) return;
  const { context, width, height } = canvas;
  const y = canvas.y(price);
  const arrow = y < 0 ? "↑ " : y > height ? "↓ " : "";
  if (arrow === "") drawDashedLine(canvas, cssVariable("warn"), [0, y, width, y]);
  context.fillStyle = cssVariable("warn");
  context.textAlign = "right";
  context.fillText(
    `${arrow}${name} band ${formatPrice(price)}`,
    width - 6,
    y < 0 ? 8 : y > height ? height * (1 - VOLUME_HEIGHT_FRACTION) : y - 8,
  );
}

function drawCross(canvas: Canvas, { kind, time, price, quantity }: Cross, index: number): void {
  const { context, width, height } = canvas;
  const [x, y] = [canvas.x(wallSeconds(time)), canvas.y(Number(price))];
  if (x < 0 || x > width) return;
  drawDashedLine(canvas, cssVariable("cross"), [x, 0, x, height]);
  context.fillStyle = cssVariable("cross");
  context.beginPath();
  context.arc(x + 0.5, y + 0.5, 4, 0, 2 * Math.PI);
  context.fill();
  const isRight = x > width / 2;
  context.textAlign = isRight ? "right" : "left";
  context.fillText(
    `${CROSS_TITLES[kind]} ${formatShares(quantity)} at ${formatPrice(price)}`,
    x + (isRight ? -6 : 7),
    24 + 14 * (index % 3),
  );
}

function drawLastPrice(canvas: Canvas, { open, close }: Candle): void {
  const { context, width } = canvas;
  const [y, color] = [canvas.y(close), cssVariable(close >= open ? "buy" : "sell")];
  drawDashedLine(canvas, `${color}70`, [0, y, width, y]);
  context.fillStyle = color;
  context.fillRect(width, y - 8, 54, 17);
  context.fillStyle = cssVariable("on-color");
  context.textAlign = "left";
  context.fillText(formatPrice(close), width + 4, y + 1);
}

export function drawPrices(plot: uPlot, model: PriceChartModel): void {
  const { ctx: context, bbox } = plot;
  const ratio = context.canvas.width / plot.width;
  const canvas: Canvas = {
    context,
    width: bbox.width / ratio,
    height: bbox.height / ratio,
    x: (seconds) => Math.round(plot.valToPos(seconds, "x")),
    y: (price) => Math.round(plot.valToPos(price, "y")),
  };
  context.save();
  context.setTransform(ratio, 0, 0, ratio, Math.round(bbox.left), Math.round(bbox.top));
  Object.assign(context, { font: `11px ${cssVariable("font")}`, textBaseline: "middle", lineWidth: 1 });
  drawCandles(canvas, model);
  drawBand(canvas, "Upper", model.upperBand);
  drawBand(canvas, "Lower", model.lowerBand);
  for (const [index, cross] of model.crosses.entries()) drawCross(canvas, cross, index);
  const last = model.candles.at(-1);
  if (last) drawLastPrice(canvas, last);
  context.restore();
}
