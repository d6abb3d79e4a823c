import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { Services } from "../../core/services.ts";
import { addKey, OPERATOR } from "../../core/venue/keys.ts";
import { validate } from "../../protocol/validation.ts";
import { FILES } from "../../runtimes/local/folder/files.ts";
import type { Damage } from "../../runtimes/local/folder/inspection.ts";
import { holdsVenue, openFolder, readFolder } from "../../runtimes/local/folder/open.ts";
import { readKeys } from "../../runtimes/local/keys-file.ts";
import { SqliteStore } from "../../runtimes/local/sqlite/store.ts";
import { stoppedServices } from "../../runtimes/local/stopped-services.ts";
import { ENVIRONMENT } from "../../runtimes/resources.ts";

/** A venue's tables, reached without its API. */
export interface OpenVenue {
  readonly services: Services;
  /** What the check of a local venue's folder has found. */
  readonly damage: readonly Damage[];
  /** For a local venue: the real time at which it stopped, and how many messages it left in its queue. */
  readonly stopped?: { readonly ranUntil: number | undefined; readonly queued: number };
  /** Call it once a restore has ended. */
  finishRestore(): Promise<void>;
  close(): Promise<void>;
}

/** `read` changes no file. `repair` may write despite damaged entries and views. `fill` also accepts a new folder. */
export type StoreAccess = "read" | "repair" | "fill";

type Logger = Services["logger"];

/** Opens a local venue's folder and locks it. Throws if the folder is in use. */
export async function openStopped(directory: string, access: StoreAccess, logger: Logger): Promise<OpenVenue> {
  const noVenue = new Error(
    `${directory} holds no venue. Name its folder with --data, or a deployed one with --outputs`,
  );
  if (access !== "fill" && !(await holdsVenue(directory))) throw noVenue;
  const warn = (line: string) => logger.warn(line, {});
  const options = { warn, progress: warn, tolerated: access === "repair" ? (["entry", "derived"] as const) : [] };
  const { database, spool, damage, close } = await (access === "read" ? readFolder : openFolder)(directory, options);
  try {
    const services = stoppedServices(new SqliteStore(database), logger);
    // If the file or its tail is damaged, the record that the folder holds a venue may be lost too.
    const isUnreadable = damage.some(({ kind }) => kind === "file" || kind === "tail");
    if (access !== "fill" && !isUnreadable && !spool.isInitialized) throw noVenue;
    const keys = access === "fill" ? await readKeys(join(directory, FILES.keys)) : undefined;
    const stopped = { ranUntil: spool.read("ranUntil"), queued: spool.messages().length };
    const finishRestore = async () => {
      if (keys) await addKey(services, OPERATOR, keys.operator, "restore");
      // The restored clock has not run here yet.
      spool.record("ranUntil", 0);
      spool.record("founded", true);
      database.requireSync();
      await database.synced();
    };
    const closeOrThrow = async () => {
      const { failure } = database;
      await close();
      if (failure && access !== "read") throw failure;
    };
    return { services, damage, stopped, finishRestore, close: closeOrThrow };
  } catch (error) {
    await close();
    throw error;
  }
}

const name = z.string().min(1);
const outputsSchema = z.object({
  JournalTable: name,
  VenueTable: name,
  ViewsTable: name,
  WakeUpQueueUrl: name,
  RouterQueueUrl: name,
});

/** Opens a deployed venue from the file of `cdk deploy --outputs-file`. The SDK finds the region and credentials. */
export async function openDeployed(outputsPath: string, logger: Logger): Promise<OpenVenue> {
  const outputs = await readOutputs(outputsPath);
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";
  const { awsServices } = await import("../../runtimes/aws/services.ts");
  const services = awsServices({
    [ENVIRONMENT.tables.journal]: outputs.JournalTable,
    [ENVIRONMENT.tables.venue]: outputs.VenueTable,
    [ENVIRONMENT.tables.views]: outputs.ViewsTable,
    [ENVIRONMENT.wakeUpQueueUrl]: outputs.WakeUpQueueUrl,
    [ENVIRONMENT.routerQueueUrl]: outputs.RouterQueueUrl,
  });
  return {
    services: { ...services, logger, count() {} },
    damage: [],
    async finishRestore() {},
    async close() {},
  };
}

async function readOutputs(path: string): Promise<z.infer<typeof outputsSchema>> {
  try {
    const stacks: unknown[] = Object.values(JSON.parse(await readFile(path, "utf8")));
    const venues = stacks.filter((stack) => "JournalTable" in Object(stack));
    if (venues.length !== 1) throw new Error(`it must have one stack with a JournalTable, and has ${venues.length}`);
    return validate(outputsSchema, venues[0]);
  } catch (error) {
    throw new Error(
      `cannot read ${path}: ${error instanceof SyntaxError ? "it is not JSON" : (error as Error).message}`,
    );
  }
}
