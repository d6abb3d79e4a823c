import { createHash } from "node:crypto";
import { NO_DIGEST } from "../../../core/journal/layout.ts";
import { BadBackup } from "./lines.ts";
import { type ClockPart, type JournalPart, type Part, readParts } from "./parts.ts";

export interface BackupSummary {
  /** A digest that tells one backup from another. */
  readonly id: string;
  readonly clock: ClockPart;
  readonly journals: readonly JournalPart[];
  readonly records: number;
}

const RECORD_FORMAT = 1;

/** Reads a backup to its end, and throws unless it is complete and each journal's chain of digests is intact. */
export async function verifyBackup(path: string): Promise<BackupSummary> {
  const journals: JournalPart[] = [];
  const lastDigests = new Map<string, string>();
  let clock: ClockPart | undefined;
  let records = 0;
  for await (const part of readParts(path)) {
    const error = checkPart(part, journals.at(-1), lastDigests);
    if (error !== undefined) throw new BadBackup(path, error);
    if (part.type === "record") records++;
    if (part.type === "clock") clock = part;
    if (part.type === "journal") journals.push(part);
    if (part.type === "entry") lastDigests.set(part.item.pk, part.item.digest);
  }
  const incomplete = journals.find(({ symbol, digest }) => lastDigests.get(symbol) !== digest);
  if (incomplete) throw new BadBackup(path, `the journal of ${incomplete.symbol} does not reach its end`);
  if (clock === undefined) throw new BadBackup(path, "it has no clock");
  const hash = createHash("sha256").update(JSON.stringify([clock, journals, records]));
  return { id: hash.digest("hex"), clock, journals, records };
}

function checkPart(
  part: Part,
  journal: JournalPart | undefined,
  lastDigests: ReadonlyMap<string, string>,
): string | undefined {
  switch (part.type) {
    case "clock":
    case "journal":
      return undefined;
    case "record": {
      const { pk, format = RECORD_FORMAT } = part.item;
      if (format <= RECORD_FORMAT) return undefined;
      return `a ${pk} record has format ${format}, and this release reads format ${RECORD_FORMAT}. Upgrade Crossbook`;
    }
    case "entry":
    case "snapshot": {
      const { pk, sk, previous } = part.item;
      const follows = part.type === "snapshot" || previous === (lastDigests.get(pk) ?? NO_DIGEST);
      return pk === journal?.symbol && follows ? undefined : `${sk} of ${pk} is not chained to the entry before it`;
    }
    default:
      return "it has a line of an unknown type";
  }
}
