import type { Services } from "../../../core/services.ts";
import type { TableName } from "../../../core/store/tables.ts";
import { readPublisherCursors, restorePublisherCursors } from "../../../features/operations/publisher-cursors.ts";
import { usedSymbols } from "../../../features/operations/used-symbols.ts";
import type { Damage } from "./inspection.ts";

/**
 * Removes the damaged snapshots and views, after which all views must be rebuilt. A rebuild keeps the publisher's
 * cursors and feed snapshots, so those of a damaged symbol are written again here.
 */
export async function discardDamaged(services: Services, damage: readonly Damage[]): Promise<void> {
  if (damage.some(({ kind }) => kind !== "derived")) {
    throw new Error('journal entries are damaged too. Put them back first, with "crossbook restore BACKUP --mend"');
  }
  const items = damage.flatMap(({ item }) => item ?? []);
  const affected = new Set(items.filter(({ table }) => table === "views").map(({ pk }) => pk.split("/")[0]));
  const symbols = (await usedSymbols(services)).filter((symbol) => affected.has(symbol));
  for (const symbol of symbols)
    await restorePublisherCursors(services, symbol, await readPublisherCursors(services, symbol));
  for (const item of items) {
    // A damaged cursor has just been overwritten, and must stay.
    const isRepaired = await services.store.get(item.table as TableName, item).then(Boolean, () => false);
    if (!isRepaired) await services.store.delete(item.table as TableName, item);
  }
}
