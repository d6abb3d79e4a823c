import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { WebSocket } from "ws";
import { routesOf } from "../../../lib/core/http/route.ts";
import { keyIdOf } from "../../../lib/core/venue/keys.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { createSocket } from "../../../lib/runtimes/handlers.ts";
import { terms, useVenue } from "../../support/api.ts";
import { newFolder } from "../../support/folder.ts";
import { LIST_ACME, venueInChild, venueInProcess } from "../../support/venue.ts";

const ANY_KEY = /cb_[0-9a-f]{48}/;

async function openSocket(url, headers) {
  const socket = new WebSocket(url, { headers });
  await once(socket, "open");
  return socket;
}

async function send(socket, message) {
  socket.send(typeof message === "string" ? message : JSON.stringify(message));
  return JSON.parse((await once(socket, "message"))[0]);
}

it("closes a revoked key's sockets, idle ones too, and no others", async () => {
  const venue = await venueInProcess();
  const { key } = await venue.newMember("ABCD");
  const other = (await venue.operator("POST", "/v1/admin/members/ABCD/keys")).body.key;
  const byHeader = await openSocket(venue.streamUrl, { authorization: `Bearer ${key}` });
  const byMessage = await openSocket(venue.streamUrl);
  await send(byMessage, { action: "authenticate", key });
  const subscribed = (await venue.subscribe({ channel: "executions" }, key)).socket;
  const unaffected = await openSocket(venue.streamUrl, { authorization: `Bearer ${other}` });

  const closed = [byHeader, byMessage, subscribed].map((socket) => once(socket, "close"));
  await venue.operator("DELETE", `/v1/admin/keys/${keyIdOf(key)}`);
  await Promise.all(closed);
  expect(await send(unaffected, { action: "ping" })).toEqual({ type: "pong" });
  expect((await venue.as(key)("GET", "/v1/me")).status).toBe(401);
  await expect(openSocket(venue.streamUrl, { authorization: `Bearer ${key}` })).rejects.toThrow("401");
});

it("serves programs and its own pages, and no page of another origin, even one with a key", async () => {
  const venue = await venueInProcess();
  const { port } = new URL(venue.url);
  const authorization = `Bearer ${venue.keys.operator}`;
  async function ask(headers, method = "GET", path = "/v1/symbols", body = undefined) {
    const sent = request(venue.url + path, { method, headers: { authorization, ...headers } });
    const [response] = await once(sent.end(body), "response");
    expect(response.headers["access-control-allow-origin"]).toBeUndefined();
    const answer = await text(response);
    return response.statusCode === 403 ? JSON.parse(answer).reason : "served";
  }
  const cases = [
    [{}, "served"],
    [{ origin: venue.url, "sec-fetch-site": "same-origin" }, "served"],
    [{ host: `localhost:${port}`, origin: `http://localhost:${port}` }, "served"],
    [{ origin: "https://other.example" }, "foreignOrigin"],
    [{ origin: "http://127.0.0.1:1" }, "foreignOrigin"],
    [{ origin: "null" }, "foreignOrigin"],
    [{ "sec-fetch-site": "cross-site" }, "foreignOrigin"],
    [{ host: `rebound.example:${port}`, origin: `http://rebound.example:${port}` }, "foreignHost"],
    [{ host: `127.0.0.1.rebound.example:${port}` }, "foreignHost"],
  ];
  for (const [headers, expected] of cases) {
    expect([headers, await ask(headers)]).toEqual([headers, expected]);
    const opening = openSocket(venue.streamUrl, headers);
    if (expected === "served") (await opening).close();
    else await expect(opening).rejects.toThrow("403");
  }
  const foreign = { origin: "https://other.example", "content-type": "text/plain" };
  const listing = JSON.stringify({ commands: [LIST_ACME] });
  expect(await ask(foreign, "POST", "/v1/admin/commands", listing)).toBe("foreignOrigin");
  expect((await venue.anyone("GET", "/v1/symbols")).body.symbols).toEqual([]);
  const byLink = { "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" };
  expect([await ask(byLink, "GET", "/"), await ask(byLink)]).toEqual(["served", "foreignOrigin"]);
});

it("writes no key to its output or its tables, wherever a failing request puts one", async () => {
  const folder = newFolder();
  const venue = await venueInChild(folder, ["--empty", "--clock", "manual", "--no-gateway"]);
  const welcome = venue.output.stdout.length;
  const { key } = await venue.newMember("ABCD");
  await venue.operator("POST", "/v1/admin/keys", {}, { "idempotency-key": "kept" });
  for (const { method, path, access } of routesOf(FEATURES)) {
    const url = venue.url + path.replace(/\{\w+\}/g, key);
    const own = `Bearer ${access === "operator" ? venue.keys.operator : key}`;
    const attempts = [
      [`${url}?key=${key}`, own, JSON.stringify({ [key]: key })],
      [url, `Basic ${key}`, `{"key": ${key}`],
    ];
    for (const [target, authorization, body] of attempts) {
      await (await fetch(target, { method, headers: { authorization }, body: method === "GET" ? null : body })).text();
    }
  }
  const streamUrl = `${venue.url.replace("http", "ws")}/v1/stream?key=${key}`;
  await expect(openSocket(streamUrl, { authorization: `Bearer ${key}0` })).rejects.toThrow("401");
  const socket = await openSocket(streamUrl);
  for (const message of [key, { action: key }, { action: "authenticate", key: `${key}0` }]) {
    expect(await send(socket, message)).toMatchObject({ type: "error" });
  }
  await venue.kill("SIGTERM");

  expect(venue.output.stdout.slice(welcome) + venue.output.stderr).not.toMatch(ANY_KEY);
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const withKeys = files.filter(({ path, name }) => ANY_KEY.test(readFileSync(join(path, name), "latin1")));
  expect(withKeys.map(({ name }) => name)).toEqual(["keys.json"]);
});

describe("while the store fails", () => {
  const venue = useVenue();

  it("logs each failure, and no key", async () => {
    const { services, ABCD, operator } = venue;
    const socket = (eventType, more) =>
      createSocket(services)({ requestContext: { eventType, connectionId: "c" }, ...more });
    await socket("CONNECT");
    // The error carries the whole call, which is more than any of DynamoDB's does.
    services.intercept = (call) => Promise.reject(new Error(`Failed: ${JSON.stringify(call)}`));
    const once = { "idempotency-key": "once" };
    await ABCD.post("/v1/orders", terms("b", "buy"));
    await ABCD.delete("/v1/orders", undefined, once);
    await operator.post("/v1/admin/keys", {}, once);
    await operator.post("/v1/admin/members", { mpid: "NEWM", role: "ecn" });
    await socket("MESSAGE", { body: JSON.stringify({ action: "authenticate", key: ABCD.key }) });
    expect(services.logs.filter(({ level }) => level === "error")).toHaveLength(5);
    expect(inspect(services.logs, { depth: null, maxStringLength: null })).not.toMatch(ANY_KEY);
  });
});
