// Stores WebSocket connections and their subscriptions.

import type { Services } from "../services.ts";
import { type Key, Table } from "../store/table.ts";
import type { Caller, KeyHolder } from "../venue/keys.ts";

export interface SocketConnection {
  readonly connectionId: string;
  readonly caller: Caller | null;
}

export interface FeedSubscription {
  readonly connectionId: string;
  /** Null for all symbols. */
  readonly symbol: string | null;
  readonly feed: string;
  /** The API key that authorizes a private feed. */
  readonly keyId: string | null;
}

type Stored<Value> = Key & { readonly format: 1; readonly expiresAt: number; readonly value: Value };

const CONNECTION_SK = "connection";
const SUBSCRIPTION_PREFIX = "subscription/";
/** `$disconnect` may never come, but API Gateway ends every connection after two hours. */
const TTL_SECONDS = 3 * 60 * 60;

function tableOf<Value>(services: Services): Table<Stored<Value>> {
  return new Table(services, "connections");
}

function toItem<Value>(services: Services, key: Key, value: Value): Stored<Value> {
  return { ...key, format: 1, expiresAt: Math.floor(services.epochMillis() / 1000) + TTL_SECONDS, value };
}

function connectionKey(connectionId: string, sk = CONNECTION_SK): Key {
  return { pk: `connection/${connectionId}`, sk };
}

function symbolPartition(symbol: string | null): string {
  return `symbol/${symbol ?? "*"}`;
}

/** A subscription is stored twice: under its connection, for its removal, and under its symbol, for the publisher. */
function subscriptionKeys({ connectionId, symbol, feed }: FeedSubscription): [Key, Key] {
  return [
    connectionKey(connectionId, `${SUBSCRIPTION_PREFIX}${symbol ?? "*"}/${feed}`),
    { pk: symbolPartition(symbol), sk: `${feed}/${connectionId}` },
  ];
}

function holderPartition({ mpid }: KeyHolder): string {
  return mpid === null ? "operator" : `member/${mpid}`;
}

/** A connection with a key is stored under the key's holder too, to be counted and to be found at a revocation. */
function connectionKeys({ connectionId, caller }: SocketConnection): Key[] {
  return [connectionKey(connectionId), ...(caller ? [{ pk: holderPartition(caller), sk: connectionId }] : [])];
}

export async function saveConnection(services: Services, connection: SocketConnection): Promise<void> {
  for (const key of connectionKeys(connection)) await tableOf(services).put(toItem(services, key, connection));
}

/** It filters out expired items, which DynamoDB may take days to delete. */
export async function connectionsOf(services: Services, holder: KeyHolder): Promise<SocketConnection[]> {
  const items = await tableOf<SocketConnection>(services).all({ pk: holderPartition(holder) });
  return items.filter(({ expiresAt }) => expiresAt * 1000 > services.epochMillis()).map(({ value }) => value);
}

export async function findConnection(services: Services, connectionId: string): Promise<SocketConnection | undefined> {
  return (await tableOf<SocketConnection>(services).get(connectionKey(connectionId)))?.value;
}

export async function removeConnection(services: Services, connectionId: string): Promise<void> {
  const table = tableOf<SocketConnection | FeedSubscription>(services);
  const items = await table.all({ pk: connectionKey(connectionId).pk });
  await table.deleteAll(
    items.flatMap(({ value }) => ("feed" in value ? subscriptionKeys(value) : connectionKeys(value))),
  );
}

export async function addSubscription(services: Services, subscription: FeedSubscription): Promise<void> {
  for (const key of subscriptionKeys(subscription)) await tableOf(services).put(toItem(services, key, subscription));
}

export function removeSubscriptions(services: Services, subscriptions: readonly FeedSubscription[]): Promise<void> {
  return tableOf(services).deleteAll(subscriptions.flatMap(subscriptionKeys));
}

export async function subscriptionsOf(services: Services, connectionId: string): Promise<FeedSubscription[]> {
  const { pk } = connectionKey(connectionId);
  return (await tableOf<FeedSubscription>(services).all({ pk, prefix: SUBSCRIPTION_PREFIX })).map(({ value }) => value);
}

/** The subscriptions to the symbol, including those to all symbols. */
export async function subscriptionsTo(services: Services, symbol: string): Promise<FeedSubscription[]> {
  const table = tableOf<FeedSubscription>(services);
  const items = await Promise.all([symbol, null].map((scope) => table.all({ pk: symbolPartition(scope) })));
  return items.flat().map(({ value }) => value);
}
