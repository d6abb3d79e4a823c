import { isDamage } from "../../../core/journal/damage.ts";
import { type EntryItem, entryKeyAfter, journalTable, START } from "../../../core/journal/layout.ts";
import { readVerifiedBytes } from "../../../core/journal/packing.ts";
import type { Services } from "../../../core/services.ts";
import { DamagedItem, unlessDamaged } from "../../../core/store/store.ts";
import { chunksIn, type JournalPart, readParts } from "./parts.ts";
import { verifyBackup } from "./verify.ts";

export interface RepairReport {
  readonly repaired: readonly { readonly symbol: string; readonly entry: number }[];
  /** The symbols whose journal in the venue could not be shown to continue the backup's. They are not changed. */
  readonly skippedSymbols: readonly string[];
}

/**
 * Puts back the entries that are damaged or missing in the venue. It cannot change history, because the chain of
 * digests proves that each entry is the original.
 */
export async function repairJournals(services: Services, path: string): Promise<RepairReport> {
  const skippedSymbols = new Set<string>();
  for (const journal of (await verifyBackup(path)).journals) {
    if (!(await continuesBackup(services, journal))) skippedSymbols.add(journal.symbol);
  }
  const table = journalTable(services);
  const repaired: { symbol: string; entry: number }[] = [];
  for await (const part of readParts(path)) {
    if (part.type !== "entry" || skippedSymbols.has(part.item.pk) || (await isIntact(services, part.item))) continue;
    await table.putAll(chunksIn(part));
    await table.put(part.item);
    repaired.push({ symbol: part.item.pk, entry: part.item.number });
  }
  return { repaired, skippedSymbols: [...skippedSymbols] };
}

/**
 * The backup's last digest covers all its entries. The venue has it as that entry's `digest`, or the next one's
 * `previous`.
 */
async function continuesBackup(services: Services, { symbol, end, digest }: JournalPart): Promise<boolean> {
  const next = entryKeyAfter(symbol, end);
  const between = [entryKeyAfter(symbol, START).sk, next.sk] as const;
  const table = journalTable<EntryItem>(services);
  for (const key of (await table.page({ pk: symbol, between, descending: true, limit: 2, attributes: ["pk", "sk"] }))
    .items) {
    const item: Partial<EntryItem> | undefined = await table.get(key).catch((error) => {
      if (error instanceof DamagedItem) return error.partialItem;
      throw error;
    });
    if (item?.digest === digest || item?.previous === digest) return true;
  }
  return false;
}

async function isIntact(services: Services, item: EntryItem): Promise<boolean> {
  const stored = await unlessDamaged(journalTable<EntryItem>(services).get(item));
  if (stored?.digest !== item.digest) return false;
  try {
    await readVerifiedBytes(services, stored);
    return true;
  } catch (error) {
    if (isDamage(error)) return false;
    throw error;
  }
}
