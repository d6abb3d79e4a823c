import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { CommandFile } from "../../formats/index.ts";
import { UnreadableFile } from "../../formats/input/errors.ts";
import { DEFAULT_DATE } from "../../protocol/exchange.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import { parseVenueConfig, type VenueFile } from "./config.ts";

function isSymbolFile(entry: unknown): entry is `${string}.${string}` {
  return typeof entry === "string" && /\.(txt|csv|tsv)(\.gz)?$/i.test(entry);
}

async function listingsIn(path: string): Promise<SymbolListing[]> {
  const listings = new Map<string, SymbolListing>();
  const file = await CommandFile.open(path);
  try {
    for await (const entries of file.read(DEFAULT_DATE, { notice() {}, finding() {} })) {
      for (const { line, command } of entries) {
        if (command.type !== "list") throw new UnreadableFile(path, line, `type must be list, not ${command.type}`);
        const { type: _type, at: _at, ...listing } = command;
        if (listings.has(listing.symbol)) throw new UnreadableFile(path, line, `${listing.symbol} is listed twice`);
        listings.set(listing.symbol, listing);
      }
    }
  } finally {
    await file.close();
  }
  if (listings.size === 0) throw new UnreadableFile(path, null, "there is no symbol in it");
  return [...listings.values()];
}

/**
 * Symbols stay in the order of their first mention. An inline entry overrides files, and a later file an earlier one.
 */
async function expandSymbolFiles(entries: readonly unknown[], folder: string): Promise<unknown[]> {
  const bySymbol = new Map<string, SymbolListing>();
  const inlineEntries = entries.filter((entry) => !isSymbolFile(entry));
  const inlineListings = parseVenueConfig({ symbols: inlineEntries }).symbols;
  const add = (listing: SymbolListing) => bySymbol.set(listing.symbol, { ...bySymbol.get(listing.symbol), ...listing });
  for (const entry of entries) {
    const listings = isSymbolFile(entry)
      ? await listingsIn(resolve(folder, entry))
      : [inlineListings[inlineEntries.indexOf(entry)]];
    for (const listing of listings) if (listing !== undefined) add(listing);
  }
  for (const listing of inlineListings) add(listing);
  return [...bySymbol.values()];
}

/**
 * Returns the venue file with its symbol files expanded. It fills in no defaults, because a local venue and a deployed
 * one have their own. A symbol file alone is also a valid venue file.
 */
export async function readVenueFile(path: string): Promise<VenueFile> {
  try {
    const file = isSymbolFile(path)
      ? { symbols: resolve(path) }
      : JSON.parse((await readFile(path, "utf8")).replace(/^\ufeff/, ""));
    const entries: unknown[] = [file?.symbols].flat();
    if (entries.some(isSymbolFile)) file.symbols = await expandSymbolFiles(entries, dirname(path));
    parseVenueConfig(file);
    return file;
  } catch (error) {
    throw new Error(`cannot read the venue file ${path}: ${(error as Error).message}`);
  }
}
