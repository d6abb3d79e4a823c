import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { crossbookInProcess as crossbook } from "../../support/cli.ts";
import { startDynamo } from "../../support/dynamo.ts";
import { fileOf } from "../../support/files.ts";
import { newFolder } from "../../support/folder.ts";
import { damage, journalOf } from "../../support/tampering.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const succeeded = (text) => ({ status: 0, text: expect.stringMatching(text) });

/** Tables and a queue on loopback, and the flags that name them. */
async function deployedVenue() {
  const [services, sent] = [await startDynamo(), []];
  const queue = createServer(async (request, response) => {
    const { QueueUrl, MessageBody } = await json(request);
    sent.push({ queue: QueueUrl.split("/").at(-1), ...JSON.parse(MessageBody) });
    response.end(JSON.stringify({ MD5OfMessageBody: createHash("md5").update(MessageBody).digest("hex") }));
  }).listen(0, "127.0.0.1");
  await once(queue, "listening");
  const url = `http://127.0.0.1:${queue.address().port}`;
  const credentials = { AWS_ACCESS_KEY_ID: "test", AWS_SECRET_ACCESS_KEY: "test", AWS_EC2_METADATA_DISABLED: "true" };
  const endpoints = {
    AWS_ENDPOINT_URL_DYNAMODB: services.endpoint,
    AWS_ENDPOINT_URL_SQS: url,
    AWS_REGION: "us-east-1",
  };
  const isolation = { AWS_PROFILE: undefined, AWS_CONFIG_FILE: fileOf("config", "") };
  for (const [name, value] of Object.entries({ ...credentials, ...endpoints, ...isolation })) vi.stubEnv(name, value);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    queue.close().closeAllConnections();
    await services.stop();
  });
  const { journal, venue, views } = services.tables;
  const queues = { WakeUpQueueUrl: `${url}/wakeUps`, RouterQueueUrl: `${url}/router` };
  const Crossbook = { JournalTable: journal, VenueTable: venue, ViewsTable: views, ...queues };
  return { sent, flags: ["--outputs", fileOf("outputs.json", JSON.stringify({ Crossbook }))] };
}

async function answersOf(venue) {
  const paths = ["symbols/ACME/book", "symbols/ACME/trades", "symbols", "admin/members", "clock"];
  const answers = await Promise.all(paths.map((path) => venue.operator("GET", `/v1/${path}`)));
  expect(answers.map(({ status }) => status)).toEqual(paths.map(() => 200));
  return answers.map(({ body }) => body);
}

it("moves a venue from a folder to the cloud and into another folder, where it trades on", async () => {
  const first = await venueOnDisk({ start: "2026-03-02 10:00" });
  const busEvents = [];
  first.onBusEvent((event) => busEvents.push(event));
  const member = await first.newMember("ABCD");
  await first.run(LIST_ACME, orderOf("WXYZ", "s", "sell", 300, "10.00"));
  await member("POST", "/v1/orders", order("b", "buy", 100, "10.00"));
  await eventually(() => expect(busEvents).toHaveLength(1));
  const before = await answersOf(first);
  const here = ["--data", first.dataDirectory];
  expect(await crossbook("audit", ...here)).toEqual({ status: 1, text: expect.stringContaining("in use") });
  await first.stop();

  const [cloud, up, down, there] = [
    await deployedVenue(),
    join(newFolder(), "up"),
    join(newFolder(), "down"),
    newFolder(),
  ];
  const audited = await crossbook("audit", ...here);
  expect(audited).toEqual(succeeded(/ACME +sound.*\nAudited 1 symbol: none with faults/));
  expect(await crossbook("backup", up, ...here)).toEqual(succeeded(/1 journal with/));
  expect(await crossbook("backup", up, ...here)).toEqual({ status: 1, text: expect.stringContaining("exists") });
  expect(await crossbook("restore", up, ...cloud.flags)).toEqual(succeeded(/^Restored 1 journal/));
  expect(cloud.sent).toMatchObject([{ queue: "wakeUps", symbol: "ACME" }]);
  expect(await crossbook("audit", ...cloud.flags)).toEqual(audited);
  expect(await crossbook("backup", down, ...cloud.flags)).toEqual(succeeded(/1 journal with/));
  expect(await crossbook("restore", down, "--data", there)).toEqual(succeeded(/^Restored/));
  expect(await crossbook("rebuild", "acme", "--data", there)).toEqual(succeeded(/ACME +rebuilt from \d+ events/));

  const second = await venueInProcess({ dataDirectory: there });
  second.onBusEvent((event) => busEvents.push(event));
  expect(await answersOf(second)).toEqual(before);
  await second.as(member.key)("POST", "/v1/orders", order("c", "buy", 50, "10.00"));
  await eventually(() => expect(busEvents.map(({ detail }) => detail.quantity)).toEqual([100, 50]));
  expect(await second.moveClock("20:00")).toContainEqual(
    expect.objectContaining({ clientOrderId: "s", quantity: 150 }),
  );
  expect(second.logs).toEqual([]);
});

it("ends with status 2 on a damaged journal, and keeps its views", async () => {
  const venue = await venueOnDisk();
  await venue.run(LIST_ACME);
  await damage(venue.services, (await journalOf(venue.services).all({ pk: "ACME" }))[0]);
  await venue.stop();
  const here = ["--data", venue.dataDirectory];
  expect(await crossbook("audit", ...here)).toEqual({ status: 2, text: expect.stringMatching(/FAULTY.*\n +entry 1/) });
  expect(await crossbook("rebuild", ...here)).toEqual({ status: 2, text: expect.stringContaining("keeps its views") });
  expect(await crossbook("audit", "none", ...here)).toEqual({
    status: 1,
    text: expect.stringContaining("no journal for NONE"),
  });
  expect(await crossbook("audit", "--data", newFolder())).toEqual({
    status: 1,
    text: expect.stringContaining("no venue"),
  });
});
