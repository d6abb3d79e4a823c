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

/** A symbol keeps the place where it is first named. Its own entry goes before any file, and a later file before an earlier. */
async function withFilesRead(entries: readonly unknown[], folder: string): Promise<unknown[]> {
  const bySymbol = new Map<string, SymbolListing>();
  const own = entries.filter((entry) => !isSymbolFile(entry));
  const written = parseVenueConfig({ symbols: own }).symbols;
  const add = (listing: SymbolListing) => bySymbol.set(listing.symbol, { ...bySymbol.get(listing.symbol), ...listing });
  for (const entry of entries) {
    const listings = isSymbolFile(entry) ? await listingsIn(resolve(folder, entry)) : [written[own.indexOf(entry)]];
    for (const listing of listings) if (listing !== undefined) add(listing);
  }
  for (const listing of written) add(listing);
  return [...bySymbol.values()];
}

/**
 * Gives the file as it is written, with the symbol files that it names read in, so that a laptop and the cloud can
 * each fill in their own defaults. A symbol file alone is a venue file too.
 */
export async function readVenueFile(path: string): Promise<VenueFile> {
  try {
    const file = isSymbolFile(path)
      ? { symbols: resolve(path) }
      : JSON.parse((await readFile(path, "utf8")).replace(/^\ufeff/, ""));
    const entries: unknown[] = [file?.symbols].flat();
    if (entries.some(isSymbolFile)) file.symbols = await withFilesRead(entries, dirname(path));
    parseVenueConfig(file);
    return file;
  } catch (error) {
    throw new Error(`cannot read the venue file ${path}: ${(error as Error).message}`);
  }
}
