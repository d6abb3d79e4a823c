import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { VenueClient, VenueRefusal, VenueUnreachable } from "../../lib/client/index.ts";

/** A server that gives these answers in order. A null one drops the connection. */
async function mockVenue(...answers) {
  const requests = [];
  const server = createServer((request, response) => {
    const answer = answers[requests.push(request) - 1];
    if (answer) response.writeHead(answer[0]).end(JSON.stringify(answer[1]));
    else request.socket.destroy();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/`;
  return { requests, client: new VenueClient({ url, key: "k", attempts: 3, backoffMillis: 1 }) };
}

it("retries under one Idempotency-Key, and takes a new one for the next request", async () => {
  const { client, requests } = await mockVenue(null, [504, {}], [200, { events: [{ seq: 1 }] }], [200, { events: [] }]);
  expect(await client.runCommands([])).toEqual([{ seq: 1 }]);
  await client.runCommands([]);
  const [first, ...others] = requests.map(({ headers }) => headers["idempotency-key"]);
  expect(others.map((key) => key === first)).toEqual([true, true, false]);
  expect(requests[0]).toMatchObject({ url: "/v1/admin/commands", headers: { authorization: "Bearer k" } });
});

it("does not retry a refusal", async () => {
  const { client, requests } = await mockVenue([401, { reason: "invalidKey", detail: "The key is unknown" }]);
  const error = await client.clock().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(VenueRefusal);
  expect(error.problem).toMatchObject({ status: 401, reason: "invalidKey" });
  expect(requests).toHaveLength(1);
});

it("gives up after its attempts", async () => {
  const { client, requests } = await mockVenue();
  await expect(client.runCommands([])).rejects.toThrow(VenueUnreachable);
  expect(requests).toHaveLength(3);
});

it("fetches the events that did not fit an answer", async () => {
  const events = (...seqs) => seqs.map((seq) => ({ seq }));
  const { client, requests } = await mockVenue(
    [200, { events: events(1), omitted: [{ symbol: "A#", after: 1, through: 4 }] }],
    [200, { events: events(2, 3) }],
    [200, { events: events(4, 5) }],
  );
  expect(await client.runCommands([])).toEqual(events(1, 2, 3, 4));
  expect(requests[2].url).toBe("/v1/symbols/A%23/events?after=3&limit=1000");
});
