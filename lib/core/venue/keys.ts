import { randomBytes } from "node:crypto";
import type { Role } from "../../engine/commands.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
import { allRecords, changeRecord, type RecordKind, readRecord, rereadRecord } from "./records.ts";

/** How long a revoked key may still work. An unknown key is never cached, so a new one works at once. */
export const KEY_CACHE_MILLIS = 5_000;

export type KeyHolder =
  { readonly role: "operator"; readonly mpid: null } | { readonly role: Role; readonly mpid: string };

/** `keyId` identifies a key in logs and routes without revealing it. */
export type Caller = KeyHolder & { readonly keyId: string };

export type KeyRecord = Caller & {
  readonly hash: string;
  readonly createdAt: string;
  readonly revokedAt: string | null;
};

export const OPERATOR: KeyHolder = { role: "operator", mpid: null };

const KEY_ID_LENGTH = 16;
const KEY: RecordKind<KeyRecord> = { name: "key", cacheMillis: () => KEY_CACHE_MILLIS };

export function newKey(entropy: Buffer = randomBytes(24)): string {
  return `cb_${entropy.toString("hex", 0, 24)}`;
}

/** A key is 192 random bits, so a slow hash would add nothing. */
function hashOf(key: string): string {
  return sha256(key, "hex");
}

export function keyIdOf(key: string): string {
  return hashOf(key).slice(0, KEY_ID_LENGTH);
}

export function findKey(services: Services, keyId: string): Promise<KeyRecord | undefined> {
  return readRecord(services, KEY, keyId);
}

/** Bypasses the cache. */
export async function isRevokedInStore(services: Services, keyId: string): Promise<boolean> {
  return (await rereadRecord(services, KEY, keyId))?.revokedAt !== null;
}

/** Undefined for a key that is unknown or revoked. */
export async function authenticate(services: Services, key: string): Promise<Caller | undefined> {
  const hash = hashOf(key);
  const record = await findKey(services, hash.slice(0, KEY_ID_LENGTH));
  if (record?.hash !== hash || record.revokedAt !== null) return undefined;
  return { role: record.role, mpid: record.mpid, keyId: record.keyId } as Caller;
}

/** Stores the key's hash. A key that is known stays as it is, so this never revives a revoked one. */
export async function addKey(services: Services, holder: KeyHolder, key: string, by: string): Promise<void> {
  const caller = { role: holder.role, mpid: holder.mpid, keyId: keyIdOf(key) } as Caller;
  const createdAt = new Date(services.epochMillis()).toISOString();
  await changeRecord(services, KEY, caller.keyId, { by, action: "keyAdded", detail: caller }, (current) =>
    current === undefined ? { ...caller, hash: hashOf(key), createdAt, revokedAt: null } : undefined,
  );
}

/** Returns the key's record after the change, or undefined if there is no such key. */
export async function revokeKey(services: Services, keyId: string, by: string): Promise<KeyRecord | undefined> {
  const revokedAt = new Date(services.epochMillis()).toISOString();
  const change = { by, action: "keyRevoked", detail: { keyId } };
  const { value } = await changeRecord(services, KEY, keyId, change, (current) =>
    current?.revokedAt === null ? { ...current, revokedAt } : undefined,
  );
  return value;
}

export function allKeys(services: Services): Promise<KeyRecord[]> {
  return allRecords(services, KEY);
}

/** The key in an `Authorization` header. */
export function bearerKey(authorization: string | undefined): string | undefined {
  return /^Bearer +(\S+) *$/i.exec(authorization ?? "")?.[1];
}
