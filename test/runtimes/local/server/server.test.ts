import { once } from "node:events";
import { request } from "node:http";
import { expect, it } from "vitest";
import { WebSocket } from "ws";
import { LIST_ACME, venueInProcess } from "../../../support/venue.ts";

it("refuses a body that is too large or is not UTF-8, and goes on", async () => {
  const venue = await venueInProcess();
  const headers = { authorization: `Bearer ${venue.keys.operator}`, "content-type": "application/json" };
  const post = async (body) =>
    (await fetch(`${venue.url}/v1/admin/commands`, { method: "POST", headers, body })).json();
  expect(await post(Buffer.alloc(11 << 20, " "))).toMatchObject({ status: 413, reason: "bodyTooLarge" });
  expect(await post(Buffer.from([0x22, 0xff, 0x22]))).toMatchObject({
    status: 400,
    detail: "body must be text in UTF-8",
  });
  expect((await venue.anyone("GET", "/v1/health")).status).toBe(200);
});

it("serves a request that offers an upgrade to HTTP/2 as a plain one", async () => {
  const venue = await venueInProcess();
  const headers = { authorization: `Bearer ${venue.keys.operator}`, connection: "Upgrade", upgrade: "h2c" };
  const sent = request(`${venue.url}/v1/admin/commands`, { method: "POST", headers });
  const [response] = await once(sent.end(JSON.stringify({ commands: [LIST_ACME] })), "response");
  expect(response.resume().statusCode).toBe(200);
});

it("refuses a WebSocket with a wrong key or path, and closes one that breaks API Gateway's limits", async () => {
  const venue = await venueInProcess();
  await venue.run(LIST_ACME);
  const opening = (url, headers) => once(new WebSocket(url, { headers }), "open");
  await expect(opening(venue.streamUrl, { authorization: "Bearer wrong" })).rejects.toThrow("401");
  await expect(opening(`${venue.streamUrl}s`)).rejects.toThrow("404");

  const endings = [
    [1009, (socket) => socket.send("x".repeat(33 * 1024))],
    [1003, (socket) => socket.send(Buffer.from("{}"))],
    [1001, () => venue.stop()],
  ];
  for (const [code, cause] of endings) {
    const { socket } = await venue.subscribe({ channel: "trades", symbol: "ACME" });
    cause(socket);
    expect((await once(socket, "close"))[0]).toBe(code);
  }
  expect(venue.logs).toEqual([]);
});
