import { createHash } from "node:crypto";
import { entryText, readEntry } from "../../lib/core/journal/entry.ts";
import { pack } from "../../lib/core/journal/packing.ts";
import { Table } from "../../lib/core/store/table.ts";
import { order } from "./pipeline.ts";

export const journalOf = (services) => new Table(services, "journal");

/** Their ids do not compress, so that a few thousand need chunks. */
export function bulkyOrders(prefix, count = 7_000) {
  const idOf = (index) => createHash("sha384").update(`${prefix}${index}`).digest("base64url");
  return Array.from({ length: count }, (_, index) => order(idOf(index), "buy"));
}

export function damage(services, item) {
  return journalOf(services).put({ ...item, data: item.data.subarray(1) });
}

/** Stores an entry again as `edit` leaves it, with a digest to match. */
export async function rewrite(services, item, edit) {
  const content = structuredClone(await readEntry(services, item, "outcomes", "events", "effect"));
  edit(content);
  await journalOf(services).put(await pack(services, item, entryText(content)));
}
