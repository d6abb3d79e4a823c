import type { Services } from "../services.ts";
import { type Key, Table } from "../store/table.ts";
import type { Caller, KeyHolder } from "../venue/keys.ts";

export interface Connection {
  readonly connectionId: string;
  readonly caller: Caller | null;
}

export interface Subscription {
  readonly connectionId: string;
  /** Null for all symbols. */
  readonly symbol: string | null;
  readonly feed: string;
  /** The key that a private feed rests on. */
  readonly keyId: string | null;
}

type Stored<Value> = Key & { readonly format: 1; readonly expiresAt: number; readonly value: Value };

const OWN_ITEM = "connection";
const SUBSCRIPTION_PREFIX = "subscription/";
/** `$disconnect` may never come, but API Gateway ends every connection after two hours. */
const KEPT_SECONDS = 3 * 60 * 60;

function tableOf<Value>(services: Services): Table<Stored<Value>> {
  return new Table(services, "connections");
}

function stored<Value>(services: Services, key: Key, value: Value): Stored<Value> {
  return { ...key, format: 1, expiresAt: Math.floor(services.epochMillis() / 1000) + KEPT_SECONDS, value };
}

function connectionKey(connectionId: string, sk = OWN_ITEM): Key {
  return { pk: `connection/${connectionId}`, sk };
}

function symbolPartition(symbol: string | null): string {
  return `symbol/${symbol ?? "*"}`;
}

/** A subscription is stored twice: under its connection, for its removal, and under its symbol, for the publisher. */
function keysOf({ connectionId, symbol, feed }: Subscription): [Key, Key] {
  return [
    connectionKey(connectionId, `${SUBSCRIPTION_PREFIX}${symbol ?? "*"}/${feed}`),
    { pk: symbolPartition(symbol), sk: `${feed}/${connectionId}` },
  ];
}

function holderPartition({ mpid }: KeyHolder): string {
  return mpid === null ? "operator" : `member/${mpid}`;
}

/** A connection with a key is stored under the key's holder too, to be counted and to be found at a revocation. */
function placesOf({ connectionId, caller }: Connection): Key[] {
  return [connectionKey(connectionId), ...(caller ? [{ pk: holderPartition(caller), sk: connectionId }] : [])];
}

export async function saveConnection(services: Services, connection: Connection): Promise<void> {
  for (const key of placesOf(connection)) await tableOf(services).put(stored(services, key, connection));
}

/** DynamoDB may take days to delete what has expired. */
export async function connectionsOf(services: Services, holder: KeyHolder): Promise<Connection[]> {
  const items = await tableOf<Connection>(services).all({ pk: holderPartition(holder) });
  return items.filter(({ expiresAt }) => expiresAt * 1000 > services.epochMillis()).map(({ value }) => value);
}

export async function findConnection(services: Services, connectionId: string): Promise<Connection | undefined> {
  return (await tableOf<Connection>(services).get(connectionKey(connectionId)))?.value;
}

export async function removeConnection(services: Services, connectionId: string): Promise<void> {
  const table = tableOf<Connection | Subscription>(services);
  const items = await table.all({ pk: connectionKey(connectionId).pk });
  await table.deleteAll(items.flatMap(({ value }) => ("feed" in value ? keysOf(value) : placesOf(value))));
}

export async function addSubscription(services: Services, subscription: Subscription): Promise<void> {
  for (const key of keysOf(subscription)) await tableOf(services).put(stored(services, key, subscription));
}

export function removeSubscriptions(services: Services, subscriptions: readonly Subscription[]): Promise<void> {
  return tableOf(services).deleteAll(subscriptions.flatMap(keysOf));
}

export async function subscriptionsOf(services: Services, connectionId: string): Promise<Subscription[]> {
  const { pk } = connectionKey(connectionId);
  return (await tableOf<Subscription>(services).all({ pk, prefix: SUBSCRIPTION_PREFIX })).map(({ value }) => value);
}

/** Those to the symbol, and those to all symbols. */
export async function subscriptionsTo(services: Services, symbol: string): Promise<Subscription[]> {
  const table = tableOf<Subscription>(services);
  const items = await Promise.all([symbol, null].map((scope) => table.all({ pk: symbolPartition(scope) })));
  return items.flat().map(({ value }) => value);
}
