// Runs audit, rebuild, backup and restore, which work directly on a venue's tables.

import { join } from "node:path";
import { printable, warn } from "../../core/platform/printable.ts";
import { rebuildViews } from "../../core/projections/rebuild.ts";
import type { Services } from "../../core/services.ts";
import { FEATURES } from "../../features/index.ts";
import { type AuditReport, auditSymbol } from "../../features/operations/audit/audit.ts";
import { backUp } from "../../features/operations/backup/back-up.ts";
import { repairJournals } from "../../features/operations/backup/repair.ts";
import { restoreBackup } from "../../features/operations/backup/restore.ts";
import type { BackupSummary } from "../../features/operations/backup/verify.ts";
import { usedSymbols } from "../../features/operations/used-symbols.ts";
import { groupDigits, pluralize } from "../../formats/text/counts.ts";
import { DamagedFolder, describeDamage, remedyFor } from "../../runtimes/local/folder/damage.ts";
import { FILES } from "../../runtimes/local/folder/files.ts";
import type { Damage } from "../../runtimes/local/folder/inspection.ts";
import { discardDamaged } from "../../runtimes/local/folder/repair.ts";
import { readKeys } from "../../runtimes/local/keys-file.ts";
import { lineLogger } from "../../runtimes/local/logger.ts";
import { type OpenVenue, openDeployed, openStopped, type StoreAccess } from "./open-venue.ts";

interface StoreFlags {
  readonly data: string;
  readonly outputs?: string;
}

/** The command ran, and found a fault in the venue. Status 1 means that it could not run. */
const EXIT_FAULT_FOUND = 2;

function printLine(line: string): void {
  console.log(printable(line));
}

function entriesText(count: number): string {
  return `${groupDigits(count)} ${count === 1 ? "entry" : "entries"}`;
}

async function withVenue(
  { data, outputs }: StoreFlags,
  access: StoreAccess,
  work: (venue: OpenVenue) => Promise<void>,
) {
  const logger = lineLogger(warn);
  const venue = await (outputs ? openDeployed(outputs, logger) : openStopped(data, access, logger));
  await work(venue).finally(venue.close);
}

async function selectSymbols(services: Services, requested: readonly string[]): Promise<string[]> {
  const used = await usedSymbols(services);
  const chosen = requested.map((symbol) => symbol.toUpperCase());
  for (const symbol of chosen) if (!used.includes(symbol)) throw new Error(`the venue has no journal for ${symbol}`);
  return chosen.length > 0 ? chosen : used;
}

interface AuditFlags extends StoreFlags {
  readonly replay: boolean;
  readonly json?: boolean;
}

export async function audit(requested: string[], flags: AuditFlags): Promise<void> {
  let isDamaged = false;
  try {
    await withVenue(flags, "read", async ({ services, damage }) => {
      isDamaged = damage.length > 0;
      if (isDamaged) reportDamage(damage, flags);
      if (!flags.outputs) await readKeys(join(flags.data, FILES.keys)).catch(reportFault);
      await auditJournals(services, requested, flags, isDamaged);
    });
  } catch (error) {
    if (error instanceof DamagedFolder) reportDamage(error.damage, flags);
    else if (isDamaged) warn(`the journals cannot be audited: ${(error as Error).message}`);
    else throw error;
  }
}

function reportFault({ message }: Error): void {
  warn(message);
  process.exitCode = EXIT_FAULT_FOUND;
}

function reportDamage(damage: readonly Damage[], { json }: AuditFlags): void {
  const remedy = remedyFor(damage);
  const lines = ["The data folder is DAMAGED:", ...damage.map(({ message }) => `  ${message}`), `${remedy}.`];
  // On standard error, so that standard output has only one line of JSON for each symbol.
  for (const line of lines) (json ? warn : printLine)(line);
  process.exitCode = EXIT_FAULT_FOUND;
}

async function auditJournals(services: Services, requested: string[], flags: AuditFlags, isDamaged: boolean) {
  const symbols = await selectSymbols(services, requested);
  let faulty = 0;
  for (const symbol of symbols) {
    const report = await auditSymbol(services, symbol, flags);
    for (const line of flags.json ? [JSON.stringify(report)] : reportLines(report)) printLine(line);
    if (report.findings.length > 0) faulty++;
  }
  const summary = `${faulty || "none"} with faults${isDamaged ? " in what is left of a damaged folder" : ""}`;
  if (!flags.json) printLine(`Audited ${pluralize(symbols.length, "symbol")}: ${summary}.`);
  if (faulty > 0) process.exitCode = EXIT_FAULT_FOUND;
}

function reportLines({ symbol, entries, commands, events, digest, findings, engineErrors }: AuditReport): string[] {
  const counts = [entriesText(entries), pluralize(commands, "command"), pluralize(events, "event")];
  const unlisted = engineErrors.count - engineErrors.first.length;
  return [
    `${symbol.padEnd(8)} ${findings.length > 0 ? "FAULTY" : "sound "}  ${counts.join(", ")}  ${digest}`,
    ...findings.map(
      ({ kind, entry, message }) => `  ${kind === "entry" ? "" : `${kind} at `}entry ${entry}: ${message}`,
    ),
    ...engineErrors.first.map(
      ({ entry, command }) => `  entry ${entry}: the engine threw on ${JSON.stringify(command)}`,
    ),
    ...(unlisted > 0 ? [`  and on ${pluralize(unlisted, "more command")}`] : []),
  ];
}

export function rebuild(requested: string[], flags: StoreFlags): Promise<void> {
  return withVenue(flags, "repair", async ({ services, damage: found }) => {
    const hasDerived = found.some(({ kind }) => kind === "derived");
    if (hasDerived) await discardDamaged(services, found);
    // The symbol of a damaged view may be unknown, so all symbols are rebuilt.
    for (const symbol of await selectSymbols(services, hasDerived ? [] : requested)) {
      // A damaged journal cannot rebuild its views, so the existing ones are kept.
      const { findings } = await auditSymbol(services, symbol, { replay: false });
      const damage = findings.find(({ kind }) => kind === "entry");
      if (damage) {
        warn(`${symbol} keeps its views: ${damage.message}`);
        process.exitCode = EXIT_FAULT_FOUND;
      } else
        printLine(
          `${symbol.padEnd(8)} rebuilt from ${pluralize(await rebuildViews(services, FEATURES, symbol), "event")}`,
        );
    }
  });
}

function contentsOf({ journals, records }: BackupSummary): string {
  const entries = entriesText(journals.reduce((sum, { end }) => sum + end.number, 0));
  return `${pluralize(journals.length, "journal")} with ${entries}, and ${pluralize(records, "record")}`;
}

export function backup(file: string, flags: StoreFlags): Promise<void> {
  return withVenue(flags, "read", async ({ services, stopped, damage }) => {
    if (damage.length > 0) reportFault(new Error(`the data folder is damaged: ${describeDamage(damage)}`));
    printLine(`Wrote ${file}: ${contentsOf(await backUp(services, file, stopped?.ranUntil))}.`);
    if (!stopped?.queued) return;
    warn(
      `the backup lacks ${pluralize(stopped.queued, "message")} still in the queue, which the venue's next start runs`,
    );
  });
}

export function restoreVenue(file: string, flags: StoreFlags): Promise<void> {
  const work = async (store: OpenVenue) => {
    if (store.stopped?.queued) throw new Error("the venue is not empty: it has commands in its queue");
    const survey = await restoreBackup(store.services, FEATURES, file);
    await store.finishRestore();
    printLine(`Restored ${contentsOf(survey)}.`);
  };
  return withVenue(flags, "fill", work);
}

export function repairVenue(file: string, flags: StoreFlags): Promise<void> {
  return withVenue(flags, "repair", async ({ services }) => {
    const { repaired, skippedSymbols } = await repairJournals(services, file);
    await services.store.synced();
    for (const { symbol, entry } of repaired) printLine(`${symbol.padEnd(8)} entry ${entry} is put back`);
    printLine(`Mended ${entriesText(repaired.length)}.`);
    for (const symbol of skippedSymbols) warn(`${symbol} is left alone: its journal does not continue the backup's`);
    if (skippedSymbols.length > 0) process.exitCode = EXIT_FAULT_FOUND;
  });
}
