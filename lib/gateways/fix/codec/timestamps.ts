const TIMESTAMP = /^(\d{4})(\d{2})(\d{2})-(\d{2}:\d{2}):([0-5]\d|60)(\.\d{1,9})?$/;

/** `20260302-14:30:00.000`, in UTC. */
export function formatTimestamp(epochMillis: number): string {
  return new Date(epochMillis).toISOString().replaceAll("-", "").replace("T", "-").slice(0, -1);
}

/** Milliseconds since 1970, or undefined if the text is no UTCTimestamp. */
export function parseTimestamp(text: string): number | undefined {
  const [, year, month, day, minute, seconds, fraction = ""] = TIMESTAMP.exec(text) ?? [];
  const start = Date.parse(`${year}-${month}-${day}T${minute}:00Z`);
  if (Number.isNaN(start) || new Date(start).getUTCDate() !== Number(day)) return undefined;
  return start + Number(seconds) * 1_000 + Number(fraction.slice(1, 4).padEnd(3, "0"));
}
