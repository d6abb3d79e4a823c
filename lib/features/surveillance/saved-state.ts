import {
  moveCheckpoint,
  type PackedItem,
  packItem,
  readCheckpoint,
  unpackItem,
} from "../../core/projections/checkpoint.ts";
import type { Cursor } from "../../core/projections/cursor.ts";
import type { Services } from "../../core/services.ts";
import { sortable, Table } from "../../core/store/table.ts";

/** The state's JSON or, if that would not fit in the checkpoint, the number of items that hold it. */
type Stored = { readonly text: string } | { readonly parts: number } | null;

/** An item holds this much even if it does not compress. */
const CHARACTERS_PER_PART = 300_000;
const MIN_EVENTS_PER_SAVE = 1_000;
/** Saved parts are never deleted. So a large state is saved again only when the journal has grown by about its size. */
const CHARACTERS_PER_EVENT = 100;

/**
 * A saved state, computed from a symbol's journal up to a cursor, from which the next reader continues. The state may
 * be of any size.
 */
export class SavedState<State> {
  private readonly services: Services;
  private readonly symbol: string;
  private readonly name: string;
  private readonly items: Table<PackedItem>;
  private saved: Cursor | undefined;
  private characters = 0;

  constructor(services: Services, symbol: string, name: string) {
    this.services = services;
    this.symbol = symbol;
    this.name = name;
    this.items = new Table(services, "views");
  }

  /** The state is undefined if none was ever saved. */
  async read(): Promise<{ cursor: Cursor; state: State | undefined }> {
    const kind = { name: this.name, initial: null as Stored };
    const { cursor, state } = await readCheckpoint(this.services, kind, this.symbol);
    this.saved = cursor;
    if (state === null) return { cursor, state: undefined };
    const text = "text" in state ? state.text : await this.readParts(cursor, state.parts);
    this.characters = text.length;
    return { cursor, state: JSON.parse(text) };
  }

  /** Whether enough events have been read since the last save to be worth a write. */
  isDue({ seq }: Cursor): boolean {
    return seq - (this.saved?.seq ?? 0) >= Math.max(MIN_EVENTS_PER_SAVE, this.characters / CHARACTERS_PER_EVENT);
  }

  /** If another reader has saved meanwhile, its state is kept, because it read the same journal. */
  async save(cursor: Cursor, state: State): Promise<void> {
    if (this.saved === undefined || cursor.seq <= this.saved.seq) return;
    const text = JSON.stringify(state);
    const parts = Math.ceil(text.length / CHARACTERS_PER_PART);
    for (let part = 0; parts > 1 && part < parts; part++) {
      const slice = text.slice(part * CHARACTERS_PER_PART, (part + 1) * CHARACTERS_PER_PART);
      await this.items.put(packItem(this.partKey(cursor, part), JSON.stringify(slice)));
    }
    const to = { cursor, state: parts > 1 ? { parts } : { text } };
    await moveCheckpoint<Stored>(this.services, { name: this.name, initial: null }, this.symbol, this.saved, to);
  }

  private partKey({ seq }: Cursor, part: number) {
    return { pk: this.symbol, sk: `${this.name}#part#${sortable(seq)}#${part}` };
  }

  private async readParts(cursor: Cursor, parts: number): Promise<string> {
    let text = "";
    for (let part = 0; part < parts; part++) {
      const key = this.partKey(cursor, part);
      const item = await this.items.get(key);
      if (item === undefined) throw new Error(`The views lack ${key.pk} ${key.sk}`);
      text += unpackItem<string>(item);
    }
    return text;
  }
}
