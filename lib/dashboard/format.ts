import { VenueRefusal, VenueUnreachable } from "../client/index.ts";

/** Shown in place of a missing value. */
export const NO_VALUE = "–";

export const CROSS_TITLES = {
  open: "Opening cross",
  close: "Closing cross",
  halt: "Halt cross",
  ipo: "IPO cross",
  evi: "EVI cross",
};

type Numeric = string | number | null | undefined;

const INTEGER = new Intl.NumberFormat("en-US");
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 1 });
const PRICE = new Intl.NumberFormat("en-US", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 4,
  useGrouping: false,
});
const MONEY = new Intl.NumberFormat("en-US", { style: "currency", currency: "USD" });

function formatter(format: Intl.NumberFormat): (value: Numeric) => string {
  return (value) => (value === null || value === undefined ? NO_VALUE : format.format(Number(value)));
}

export const formatPrice = formatter(PRICE);
export const formatShares = formatter(INTEGER);
export const formatCompact = formatter(COMPACT);
export const formatMoney = formatter(MONEY);

export function formatSigned(value: number, format: (value: number) => string): string {
  return `${value > 0 ? "+" : value < 0 ? "−" : ""}${format(Math.abs(value))}`;
}

/** The class that colours a gain or a loss. */
export function changeClass(change: number): "up" | "down" | "" {
  return change > 0 ? "up" : change < 0 ? "down" : "";
}

/** Eastern wall time in seconds, counted as though it were UTC, so that the browser's own zone plays no part. */
export function wallSeconds(time: string): number {
  const [, whole, fraction = ""] = /^(.{19})(\.\d+)?/.exec(time) ?? [];
  return Date.parse(`${whole}Z`) / 1000 + Number(`0${fraction}`);
}

/** The reverse of `wallSeconds`: an Eastern time without an offset. */
export function wallTime(seconds: number): string {
  return new Date(Math.round(seconds * 1000)).toISOString().slice(0, 23);
}

/** `09:30:00`, from one of the venue's times or from `wallSeconds`. */
export function formatTime(time: string | number): string {
  return (typeof time === "number" ? wallTime(time) : time).slice(11, 19);
}

export function formatCountdown(seconds: number): string {
  const left = Math.max(0, Math.ceil(seconds));
  const [hours, minutes] = [Math.floor(left / 3600), Math.floor(left / 60) % 60];
  const pad = (part: number) => String(part).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(left % 60)}`;
}

/** `limitState` becomes `Limit state`. */
export function humanize(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (initial) => ` ${initial.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function errorText(error: unknown): string {
  if (error instanceof VenueUnreachable) return "The venue does not answer.";
  if (!(error instanceof VenueRefusal)) return error instanceof Error ? error.message : String(error);
  const { detail, rule } = error.problem;
  return rule && !detail.includes(rule) ? `${detail} (Rule ${rule})` : detail;
}
