// Writes and reads the sorted runs of rows that make up a `Tree` (tree.ts). A run is stored in blocks, each an item with
// the `pk` `SYMBOL/run/ID` and its last row's key as `sk`.

import { randomBytes } from "node:crypto";
import type { Services } from "../../services.ts";
import { Table } from "../../store/table.ts";
import { type PackedItem, packItem, unpackItemText } from "../checkpoint.ts";
import { LruCache } from "../lru-cache.ts";
import { type Block, blockText, jsonOf, parseBlock, type Row, valueIn } from "./block.ts";

export type { Row };

/** Sorts below every key. */
export const FIRST_KEY = " ";
export const LAST_KEY = "~";

/** Rows in the order of their keys, packed in blocks. A run is written once and never changed. */
export interface Run {
  readonly id: string;
  readonly rows: number;
}

/** A run was merged into another and deleted while it was being read. */
class RunGone extends Error {
  override readonly name = "RunGone";
}

const BLOCK_CHARACTERS = 64_000;
const BLOCKS_PER_WRITE = 25;
const MAX_ATTEMPTS = 8;
const CACHED_BLOCKS_PER_RUN = 4;

const blockCache = new LruCache<Block[]>(128);

function partitionOf(symbol: string, id: string): string {
  return `${symbol}/run/${id}`;
}

/**
 * Nothing reads a run until a checkpoint names it. So a crash or a second writer can leave an unused run in the table,
 * but never a wrong view.
 */
export async function writeRun(
  services: Services,
  symbol: string,
  batches: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>,
): Promise<Run> {
  const table = new Table<PackedItem>(services, "views");
  const run = { id: randomBytes(9).toString("base64url"), rows: 0 };
  const items: PackedItem[] = [];
  let block = { after: "", rows: [] as string[], characters: 0 };
  const endBlock = (through: string) => {
    const json = blockText(block.after, block.rows);
    items.push(packItem({ pk: partitionOf(symbol, run.id), sk: through }, json));
    block = { after: through, rows: [], characters: 0 };
  };
  for await (const rows of batches) {
    for (const row of rows) {
      const json = jsonOf(row);
      block.rows.push(json);
      block.characters += json.length;
      if (block.characters >= BLOCK_CHARACTERS) endBlock(row[0]);
    }
    run.rows += rows.length;
    if (items.length >= BLOCKS_PER_WRITE) await table.putAll(items.splice(0));
  }
  endBlock(LAST_KEY);
  await table.putAll(items);
  return run;
}

/** The block where `key` is, or would be. */
export async function blockAt(services: Services, symbol: string, run: Run, key: string): Promise<Block> {
  const pk = partitionOf(symbol, run.id);
  const cached = blockCache.get(services, pk) ?? [];
  const known = cached.find(({ after, through }) => after < key && key <= through);
  if (known) return known;
  const { items } = await new Table<PackedItem>(services, "views").page({ pk, between: [key, LAST_KEY], limit: 1 });
  const [block] = items.map(blockOf);
  if (block === undefined || block.after >= key) throw new RunGone(`${pk} has no block for ${key}`);
  blockCache.set(services, pk, [block, ...cached].slice(0, CACHED_BLOCKS_PER_RUN));
  return block;
}

/** The blocks from the one where `key` would be. After the first, they are fetched a page at a time. */
export async function* blocksFrom(services: Services, symbol: string, run: Run, key: string): AsyncGenerator<Block> {
  let block = await blockAt(services, symbol, run, key);
  yield block;
  if (block.through === LAST_KEY) return;
  const pk = partitionOf(symbol, run.id);
  for await (const item of new Table<PackedItem>(services, "views").query({ pk, after: block.through, limit: 16 })) {
    const next = blockOf(item);
    if (next.after !== block.through) break;
    block = next;
    yield block;
  }
  if (block.through !== LAST_KEY) throw new RunGone(`${pk} has no block after ${block.through}`);
}

function blockOf(item: PackedItem): Block {
  return parseBlock(unpackItemText(item), item.sk);
}

export async function valuesOf(services: Services, symbol: string, run: Run): Promise<unknown[]> {
  const values: unknown[] = [];
  for await (const { rows } of blocksFrom(services, symbol, run, FIRST_KEY)) {
    for (const row of rows) values.push(valueIn(row));
  }
  return values;
}

export async function deleteRun(services: Services, symbol: string, run: Run): Promise<void> {
  const table = new Table(services, "views");
  await table.deleteAll(await table.all({ pk: partitionOf(symbol, run.id), attributes: ["pk", "sk"] }));
}

/** Retries `read` if a merge deletes a run under it. `read` must start from the checkpoint, which names the new run. */
export async function retryIfRunGone<Result>(read: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof RunGone) || attempt === MAX_ATTEMPTS) throw error;
    }
  }
}
