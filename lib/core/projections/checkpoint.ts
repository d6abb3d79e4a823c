import { randomUUID } from "node:crypto";
import type { Services } from "../services.ts";
import { type Key, Table } from "../store/table.ts";
import { BEGINNING, type Cursor } from "./cursor.ts";
import { deflateText, inflateText } from "./deflate.ts";

const FORMAT = 1;

/** An item of the views table. Its content is compressed JSON. */
export interface PackedItem extends Key {
  readonly format: number;
  readonly data: Uint8Array;
}

export function packItem(key: Key, json: string): PackedItem {
  return { ...key, format: FORMAT, data: deflateText(json) };
}

export function unpackItemText({ pk, sk, format, data }: PackedItem): string {
  if (format !== FORMAT) throw new Error(`The view ${pk} ${sk} has format ${format}, and this release reads ${FORMAT}`);
  return inflateText(data);
}

export function unpackItem<Content>(item: PackedItem): Content {
  return JSON.parse(unpackItemText(item));
}

/** The state derived from a symbol's events up to a cursor. One item holds both, so they never disagree. */
export interface Checkpoint<State> {
  readonly cursor: Cursor;
  readonly state: State;
}

export interface CheckpointKind<State> {
  /** The item's `sk`, such as `history#3` for the projector or `feeds` for the publisher. Its `pk` is the symbol. */
  readonly name: string;
  readonly initial: State;
}

interface CheckpointItem extends PackedItem {
  readonly seq: number;
  /** Identifies one write, so that the SDK's retry of a put that did succeed still meets the condition. */
  readonly writeId: string;
}

export async function readCheckpoint<State>(
  services: Services,
  { name, initial }: CheckpointKind<State>,
  symbol: string,
): Promise<Checkpoint<State>> {
  const item = await new Table<CheckpointItem>(services, "views").get({ pk: symbol, sk: name });
  return item ? unpackItem(item) : { cursor: BEGINNING, state: initial };
}

/** False if another writer has already moved the stored checkpoint away from `from`. */
export function moveCheckpoint<State>(
  services: Services,
  { name }: CheckpointKind<State>,
  symbol: string,
  from: Cursor,
  to: Checkpoint<State>,
): Promise<boolean> {
  const writeId = randomUUID();
  const item = { ...packItem({ pk: symbol, sk: name }, JSON.stringify(to)), seq: to.cursor.seq, writeId };
  return new Table<CheckpointItem>(services, "views").put(item, [
    from.seq === 0 ? { absent: "seq" } : { attribute: "seq", equals: from.seq },
    { attribute: "writeId", equals: writeId },
  ]);
}
