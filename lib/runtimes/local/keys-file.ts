import { readFile } from "node:fs/promises";
import { z } from "zod";
import { validate } from "../../protocol/validation.ts";
import { replaceFile } from "./folder/files.ts";

const keyField = z.string().regex(/^[\w-]{16,}$/, "must be a key");
const keysSchema = z.object({ operator: keyField, members: z.record(z.string(), keyField) });

/** The content of `keys.json`. The members are by MPID. */
export type VenueKeys = z.infer<typeof keysSchema>;

/** Undefined if there is no such file. */
export async function readKeys(path: string): Promise<VenueKeys | undefined> {
  try {
    return validate(keysSchema, JSON.parse(await readFile(path, "utf8")));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    // JSON's own message would quote the keys.
    const cause = error instanceof SyntaxError ? "it is not JSON" : message;
    throw new Error(`cannot read ${path}: ${cause}. Mend it, or move it away to get new keys`);
  }
}

export function writeKeys(path: string, keys: VenueKeys): Promise<void> {
  return replaceFile(path, `${JSON.stringify(keys, null, 2)}\n`);
}
