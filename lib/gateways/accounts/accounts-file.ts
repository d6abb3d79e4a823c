// Reads, checks and writes accounts.json, which lists the gateway's users with their passwords, keys and port settings.

import { randomInt } from "node:crypto";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { z } from "zod";
import { REPRICE_CHOICES, SELF_TRADE_MODES } from "../../engine/commands.ts";
import { oneOf } from "../../protocol/fields.ts";
import { InvalidInput, validate } from "../../protocol/validation.ts";

const VERSION = 1;
/** The widths of SoupBinTCP's login fields, which are case-insensitive. */
const USER_PATTERN = /^[A-Za-z0-9]{1,6}$/;
const PASSWORD_PATTERN = /^[!-~]{8,10}$/;
const PASSWORD_ALPHABET = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789";

export const KEY_PATTERN = /^[\w-]{16,200}$/;
const keyField = z.string().regex(KEY_PATTERN, "must be a key");

const entrySchema = z
  .strictObject({
    user: z.string().regex(USER_PATTERN, "must be 1 to 6 letters and digits").toUpperCase(),
    password: z.string().regex(PASSWORD_PATTERN, "must be 8 to 10 ASCII characters without a space"),
    key: keyField,
    onReprice: oneOf(REPRICE_CHOICES).optional(),
    cancelOnLock: z.boolean().optional(),
    selfTrade: oneOf(SELF_TRADE_MODES).optional(),
    selfTradeGroup: z.string().min(1).max(16).optional(),
    tradeNow: z.boolean().optional(),
    cancelOnDisconnect: z.boolean().optional(),
    dropCopy: z.boolean().optional(),
  })
  .refine(({ tradeNow, onReprice }) => !tradeNow || onReprice === "adjust", {
    path: ["tradeNow"],
    error: 'needs onReprice "adjust", as an order with an OUCH port\'s choice asks for Trade Now each time (4703(m))',
  });

const fileSchema = z.strictObject({
  version: z.literal(VERSION, `must be ${VERSION}`),
  operatorKey: keyField.optional(),
  accounts: z
    .array(entrySchema)
    .refine((all) => new Set(all.map(({ user }) => user)).size === all.length, "must name each user once"),
});

export type AccountEntry = z.infer<typeof entrySchema>;
export type AccountsFile = z.infer<typeof fileSchema>;

export const NO_ACCOUNTS: AccountsFile = { version: VERSION, accounts: [] };

export function newPassword(): string {
  return Array.from({ length: 10 }, () => PASSWORD_ALPHABET[randomInt(PASSWORD_ALPHABET.length)]).join("");
}

/** The usual validation message quotes the invalid value, which here may be a secret. */
function validateWithoutSecrets<T>(schema: z.ZodType<T>, input: unknown): T {
  try {
    return validate(schema, input);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    throw new InvalidInput(
      error.problems.map(({ field, cause }) => ({ field, cause: cause.replace(/, not .*/s, "") })),
    );
  }
}

export function parseEntry(input: unknown): AccountEntry {
  return validateWithoutSecrets(entrySchema, input);
}

/** Undefined if there is no such file. */
export async function readAccounts(path: string): Promise<AccountsFile | undefined> {
  try {
    const file = await open(path);
    try {
      const text = await file.readFile("utf8");
      if (process.platform !== "win32" && ((await file.stat()).mode & 0o077) !== 0) {
        throw new Error("it holds keys, and other users have access to it. Give it mode 600");
      }
      return validateWithoutSecrets(fileSchema, JSON.parse(text));
    } finally {
      await file.close();
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new Error(`cannot use ${path}: ${error instanceof SyntaxError ? "it is not JSON" : message}`);
  }
}

/** Writes the file atomically, with a mode that lets no other user read it. */
export async function writePrivateFile(path: string, text: string): Promise<void> {
  const temporaryPath = `${path}.${process.pid}.new`;
  await rm(temporaryPath, { force: true });
  await writeFile(temporaryPath, text, { mode: 0o600, flag: "wx" });
  await rename(temporaryPath, path);
}

export function writeAccounts(path: string, file: AccountsFile): Promise<void> {
  return writePrivateFile(path, `${JSON.stringify(validateWithoutSecrets(fileSchema, file), null, 2)}\n`);
}
