import { expect, it } from "vitest";
import { Table } from "../../../lib/core/store/table.ts";
import { connectionsOf } from "../../../lib/core/streaming/connections.ts";
import { authenticate, KEY_CACHE_MILLIS, keyIdOf, revokeKey } from "../../../lib/core/venue/keys.ts";
import { MAX_MEMBER_CONNECTIONS, MAX_SUBSCRIPTIONS } from "../../../lib/core/venue/limits.ts";
import { createSocket } from "../../../lib/runtimes/handlers.ts";
import { useVenue } from "../../support/api.ts";
import { watchedStore } from "../../support/services.ts";

const venue = useVenue();
const socket = (eventType, connectionId, more) =>
  createSocket(venue.services)({ requestContext: { eventType, connectionId }, ...more });
const connect = async (id, key) =>
  (await socket("CONNECT", id, { headers: key && { authorization: `Bearer ${key}` } })).statusCode;

async function sendRequest(id, request) {
  const before = venue.services.posts.length;
  await socket("MESSAGE", id, { body: JSON.stringify(request) });
  return JSON.parse(venue.services.posts[before].text);
}

/** Revokes through a client of its own, as another Lambda instance would, so this one's cache knows nothing. */
function revokeElsewhere(key) {
  return revokeKey({ ...venue.services, store: watchedStore(venue.services.store) }, keyIdOf(key), "test");
}

it("refuses a member one connection too many, by header or by message, until one closes", async () => {
  const { key } = venue.ABCD;
  const caller = await authenticate(venue.services, key);
  const held = Array.from({ length: MAX_MEMBER_CONNECTIONS - 1 }, (_, i) => ({
    pk: "member/ABCD",
    sk: `c${i}`,
    expiresAt: 2 ** 40,
    value: { connectionId: `c${i}`, caller },
  }));
  await new Table(venue.services, "connections").putAll(held);
  expect([await connect("last", key), await connect("over", key)]).toEqual([200, 429]);
  expect([await connect("other", venue.WXYZ.key), await connect("page")]).toEqual([200, 200]);
  expect(await sendRequest("page", { action: "authenticate", key })).toMatchObject({ reason: "tooManyConnections" });
  await socket("DISCONNECT", "last");
  expect(await sendRequest("page", { action: "authenticate", key })).toMatchObject({ type: "authenticated" });
});

it("refuses a connection one subscription too many, until one ends", async () => {
  await connect("c");
  const held = Array.from({ length: MAX_SUBSCRIPTIONS - 1 }, (_, i) => ({
    pk: "connection/c",
    sk: `subscription/S${i}/trades`,
    value: { symbol: `S${i}`, feed: "trades" },
  }));
  await new Table(venue.services, "connections").putAll(held);
  expect(await sendRequest("c", { action: "subscribe", channel: "trades" })).toMatchObject({ type: "subscribed" });
  expect(await sendRequest("c", { action: "subscribe", channel: "depth" })).toMatchObject({
    reason: "tooManySubscriptions",
  });
  await sendRequest("c", { action: "unsubscribe", channel: "trades" });
  expect(await sendRequest("c", { action: "subscribe", channel: "depth" })).toMatchObject({ type: "subscribed" });
});

it("lets a key that another process revoked open no socket at once, and do nothing after five seconds", async () => {
  let now = Date.now() + KEY_CACHE_MILLIS;
  venue.services.epochMillis = () => now;
  await connect("old", venue.ABCD.key);
  await revokeElsewhere(venue.ABCD.key);
  expect((await venue.ABCD.get("/v1/me")).status).toBe(200);
  now += KEY_CACHE_MILLIS;
  expect((await venue.ABCD.get("/v1/me")).status).toBe(401);
  expect(await sendRequest("old", { action: "ping" })).toMatchObject({ reason: "invalidKey" });

  expect((await venue.WXYZ.get("/v1/me")).status).toBe(200);
  await revokeElsewhere(venue.WXYZ.key);
  expect(await connect("new", venue.WXYZ.key)).toBe(401);
  expect(await connectionsOf(venue.services, { mpid: "WXYZ" })).toEqual([]);
});

it("finishes a revocation that failed to close a socket when it is sent again", async () => {
  await connect("c", venue.ABCD.key);
  const { disconnect } = venue.services;
  const revoke = async () => (await venue.operator.delete(`/v1/admin/keys/${keyIdOf(venue.ABCD.key)}`)).status;
  venue.services.disconnect = () => Promise.reject(new Error("throttled"));
  expect(await revoke()).toBe(500);
  venue.services.disconnect = disconnect;
  expect([await revoke(), venue.services.disconnected]).toEqual([200, ["c"]]);
});
