import type { Batches } from "../input/reader.ts";
import { changesBook, type FileOrder, type LobsterMessage } from "./messages.ts";

/** The result of a first pass over the file. Its size grows with the file's gaps, not with its length. */
export interface FileScan {
  readonly messages: number;
  /** The orders that have no add message, by id. The size of each is the sum of its reductions. */
  readonly missingAdds: readonly FileOrder[];
  /** The id of the first add. Lower ids were in the book when the file began. */
  readonly firstAdded: number;
  /** For each order that the file adds and never ends, the last line that names it. */
  readonly lastLines: ReadonlyMap<number, number>;
}

export async function scanFile(file: Batches<LobsterMessage>): Promise<FileScan> {
  const open = new Map<number, { shares: number; line: number }>();
  const missingAdds = new Map<number, FileOrder>();
  let firstAdded: number | undefined;
  let messages = 0;
  for await (const batch of file) {
    for (const message of batch) {
      messages += 1;
      if (!changesBook(message)) continue;
      const { kind, id, side, price, shares, line } = message;
      const known = open.get(id);
      if (kind === "add") {
        firstAdded ??= id;
        open.set(id, { shares, line });
      } else if (known === undefined) {
        missingAdds.set(id, { id, side, price, shares: shares + (missingAdds.get(id)?.shares ?? 0) });
      } else if (kind === "delete" || shares >= known.shares) open.delete(id);
      else open.set(id, { shares: known.shares - shares, line });
    }
  }
  return {
    messages,
    missingAdds: [...missingAdds.values()].sort((a, b) => a.id - b.id),
    firstAdded: firstAdded ?? Number.POSITIVE_INFINITY,
    lastLines: new Map(Array.from(open, ([id, { line }]) => [id, line])),
  };
}
