import type { TrailLine } from "./trail.ts";

/** A line of a trail, or an alert's event, in the columns that the command line and the dashboard show. */
export interface TrailRow {
  readonly time: string;
  readonly line: "command" | "event";
  readonly type: string;
  readonly order: string;
  readonly side: string;
  readonly shares: number | null;
  readonly price: string | null;
  readonly detail: string;
}

type Fields = Readonly<Record<string, unknown>>;

/** Fields that have a column, or that the `message` says in words. */
const OMITTED_FROM_DETAIL = "type symbol seq time mpid clientOrderId orderId side quantity price rule message".split(
  " ",
);

function nameOf({ mpid, clientOrderId }: Fields): string {
  return [mpid, clientOrderId].filter(Boolean).join(" ");
}

function detailOf(fields: Fields): string {
  const parts = Object.entries(fields).flatMap(([name, value]) => {
    if (OMITTED_FROM_DETAIL.includes(name) || value === null || value === false) return [];
    if (name === "reason" && "message" in fields) return [];
    if (name === "buy" || name === "sell") return `${name}er ${nameOf(value as Fields)}`;
    return value === true ? name : `${name} ${typeof value === "object" ? JSON.stringify(value) : value}`;
  });
  return [...parts, ...(fields.message ? [fields.message] : [])].join(", ");
}

export function trailRow(line: TrailLine | { readonly event: object }): TrailRow {
  const fields = ("command" in line ? line.command : line.event) as Fields;
  return {
    time: String(fields.time).slice(0, 23).replace("T", " "),
    line: "command" in line ? "command" : "event",
    type: String(fields.type),
    order: nameOf(fields),
    side: String(fields.side ?? ""),
    shares: (fields.quantity as number | undefined) ?? null,
    price: (fields.price as string | undefined) ?? null,
    detail: detailOf(fields),
  };
}
