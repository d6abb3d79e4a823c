// Converts dates and times from the ways that spreadsheets write them.

import { invalidField } from "../input/errors.ts";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME_OF_DAY =
  /(?:^|[\s,]+|(?<=\d)T)(\d{1,2})(:\d{2}(?::\d{2}(?:[.,]\d+)?)?)\s*(?:([ap])\.?m\.?)?\s*(E[SD]?T|Z|UTC|[+-]\d{2}:?\d{2})?$/i;

function isoDate(year: string, month: string | number, day: string): string {
  return `${year.padStart(4, "20")}-${String(month).padStart(2, "0")}-${day.padStart(2, "0")}`;
}

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** `YYYY-MM-DD`. Text that is not a date is returned as it is, for the schema to reject. */
export function normalizeDate(field: string, text: string): string {
  const [, a = "", mark, b = "", c = ""] = /^(\w+)([-/. ])\s*(\w+),?\2\s*(\d+)$/.exec(text) ?? [];
  if (/^\d{4}$/.test(a)) return isoDate(a, /^\d/.test(b) ? b : monthOf(b), c);
  if (!/^(\d{2}|\d{4})$/.test(c)) return text.replace(/^(\d{4})(\d{2})(\d{2})$/, "$1-$2-$3");
  if (/^[a-z]{3,}$/i.test(a)) return isoDate(c, monthOf(a), b);
  if (/^[a-z]{3,}$/i.test(b)) return isoDate(c, monthOf(b), a);
  if (mark === "." || Number(a) > 12 || Number(a) === Number(b)) return isoDate(c, b, a);
  if (Number(b) > 12) return isoDate(c, a, b);
  throw invalidField(
    field,
    `is ambiguous in its day and month: write ${isoDate(c, a, b)} or ${isoDate(c, b, a)}`,
    text,
  );
}

function normalizeZone(zone = ""): string {
  if (/^E/i.test(zone)) return "";
  return /^[UZ]/i.test(zone) ? "Z" : zone.replace(/(\d{2})(\d{2})$/, "$1:$2");
}

/** `[YYYY-MM-DD ]HH:MM[:SS[.fraction]]`. Text that is not a time is returned as it is. */
export function normalizeTime(field: string, text: string): string {
  const match = TIME_OF_DAY.exec(text);
  if (match === null) return text;
  const [, written = "", rest = "", meridiem, zone] = match;
  if (meridiem !== undefined && (Number(written) < 1 || Number(written) > 12)) return text;
  const hours = meridiem === undefined ? Number(written) : (Number(written) % 12) + (/p/i.test(meridiem) ? 12 : 0);
  const time = String(hours).padStart(2, "0") + rest.replace(",", ".") + normalizeZone(zone);
  return match.index === 0 ? time : `${normalizeDate(field, text.slice(0, match.index))} ${time}`;
}
