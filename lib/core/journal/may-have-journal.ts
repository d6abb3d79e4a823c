import type { Services } from "../services.ts";

/** False only if a sole writer knows, without a read, that the symbol has no entry. */
export function mayHaveJournal({ soleWriter }: Services, symbol: string): boolean {
  return soleWriter?.journaled.has(symbol) ?? true;
}
