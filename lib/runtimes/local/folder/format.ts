import { join } from "node:path";
import { FILES, readIfPresent, replaceFile } from "./files.ts";

/** Raise this, and add a venue to `test/upgrades`, when a release stores anything that the last one cannot read. */
export const FOLDER_FORMAT = 2;

const REMEDY = "is damaged: move it away, and the next start checks the data and writes a new one";

/** Undefined if the folder names none. A newer one is refused, before any other file is opened. */
export async function readFormat(folder: string): Promise<number | undefined> {
  const text = await readIfPresent(join(folder, FILES.format));
  if (text === undefined) return undefined;
  const format = formatIn(text);
  if (format === undefined) throw new Error(`its ${FILES.format} names no format. That file ${REMEDY}`);
  if (format <= FOLDER_FORMAT) return format;
  const newer = `it has format ${format}, and this release reads ${FOLDER_FORMAT}. Open it with a newer Crossbook`;
  throw new Error(`${newer}. If none has used it, its ${FILES.format} ${REMEDY}`);
}

export function writeFormat(folder: string): Promise<void> {
  return replaceFile(join(folder, FILES.format), `${JSON.stringify({ format: FOLDER_FORMAT })}\n`);
}

function formatIn(text: string): number | undefined {
  try {
    const format: unknown = JSON.parse(text)?.format;
    return typeof format === "number" && Number.isInteger(format) && format > 0 ? format : undefined;
  } catch {
    return undefined;
  }
}
