// Describes the damage in a data folder, and tells the user how to repair it.

import type { Damage } from "./inspection.ts";

const MAX_LISTED = 5;
const SALVAGE_ADVICE = ", or make a backup, which leaves out what is damaged, and restore that";

/** The simplest advice that repairs all of the damage. */
export function remedyFor(damage: readonly Damage[]): string {
  const areAll = (...kinds: Damage["kind"][]) => damage.every(({ kind }) => kinds.includes(kind));
  if (areAll("derived")) return 'No order is lost: "crossbook rebuild" makes what is damaged anew';
  const rebuild = damage.some(({ kind }) => kind === "derived") ? ', and then run "crossbook rebuild"' : "";
  const restore = areAll("entry", "derived")
    ? `Put the entries back from a backup with "crossbook restore BACKUP --mend"${rebuild}`
    : 'Restore a copy of the folder, or a backup with "crossbook restore BACKUP --data NEW_FOLDER"';
  if (damage.some(({ isUnreadable }) => isUnreadable)) return restore;
  return damage.some(({ kind }) => kind === "file")
    ? `${restore}. If you have none, "crossbook backup FILE" saves the venue if its journals and records can still be read`
    : `${restore}. To go on with what is left, copy the folder and run "crossbook serve --allow-damage"${areAll("record", "derived") ? SALVAGE_ADVICE : ""}`;
}

export function describeDamage(damage: readonly Damage[]): string {
  const listed = damage.slice(0, MAX_LISTED).map(({ message }) => message);
  return [...listed, ...(damage.length > MAX_LISTED ? [`and ${damage.length - MAX_LISTED} more`] : [])].join("; ");
}

export class DamagedFolder extends Error {
  override readonly name = "DamagedFolder";
  readonly damage: readonly Damage[];

  constructor(path: string, damage: readonly Damage[]) {
    super(`the data folder ${path} is damaged: ${describeDamage(damage)}. Nothing was changed. ${remedyFor(damage)}`);
    this.damage = damage;
  }
}
