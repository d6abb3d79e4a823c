import type { Services } from "../services.ts";

/** False only where it is known, without a read, that the symbol has no entry. */
export function mayHaveJournal({ soleWriter }: Services, symbol: string): boolean {
  return soleWriter?.journaled.has(symbol) ?? true;
}
