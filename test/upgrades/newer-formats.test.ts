import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Level } from "level";
import { expect, it } from "vitest";
import { headOf } from "../../lib/core/journal/read.ts";
import { matcherHandler } from "../../lib/core/matcher/handler.ts";
import { HISTORY } from "../../lib/core/projections/history.ts";
import { Table } from "../../lib/core/store/table.ts";
import { keyIdOf } from "../../lib/core/venue/keys.ts";
import { FOLDER_FORMAT } from "../../lib/runtimes/local/folder/format.ts";
import { openFolder, readFolder } from "../../lib/runtimes/local/folder/open.ts";
import { sqsRecord } from "../../lib/runtimes/local/pumps/sqs-record.ts";
import { SqliteStore } from "../../lib/runtimes/local/sqlite/store.ts";
import { PROTOCOLS } from "../gateways/clients.ts";
import { dial } from "../gateways/support.ts";
import { eventually, order, orderOf, venueInProcess } from "../support/venue.ts";
import { callerOf, filesIn, unpackVenue } from "./stored-venue.ts";

const NEWER = 99;
const logged = (venue, pattern) => eventually(() => expect(venue.logs).toContainEqual(expect.stringMatching(pattern)));

async function withTable(dataDirectory, name, use) {
  const folder = await openFolder(dataDirectory);
  const table = new Table({ store: new SqliteStore(folder.database) }, name);
  return use(table).finally(folder.close);
}

/** The stored venue, with the last item of a range marked as a newer release's. */
async function withNewerItem(name, rangeIn) {
  const { dataDirectory } = unpackVenue();
  const keys = JSON.parse(readFileSync(join(dataDirectory, "keys.json"), "utf8"));
  const item = await withTable(dataDirectory, name, async (table) => {
    const last = (await table.all(rangeIn(keys))).at(-1);
    await table.put({ ...last, format: NEWER });
    return table.get(last);
  });
  const expectUntouched = async () =>
    expect(await withTable(dataDirectory, name, (table) => table.get(item))).toEqual(item);
  return { dataDirectory, expectUntouched };
}

it.each([
  [
    `{"format":${FOLDER_FORMAT + 1},"more":1}`,
    `it has format ${FOLDER_FORMAT + 1}, and this release reads ${FOLDER_FORMAT}`,
  ],
  ['{"format":"next"}', "its format.json names no format"],
  ["", "its format.json names no format"],
])("refuses a folder whose format.json is %j, and changes no byte of it", async (text, cause) => {
  const { dataDirectory } = unpackVenue();
  writeFileSync(join(dataDirectory, "format.json"), text);
  const before = filesIn(dataDirectory);
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(
    `cannot use ${dataDirectory} as the data folder: ${cause}`,
  );
  expect(filesIn(dataDirectory)).toEqual(before);
});

it("does not start on a newer record of its clock", async () => {
  const { dataDirectory, expectUntouched } = await withNewerItem("venue", () => ({ pk: "clock" }));
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow("The clock record venue has format 99");
  await expectUntouched();
});

it("neither uses nor changes a newer record of a key", async () => {
  const range = ({ members }) => ({ pk: "key", prefix: keyIdOf(members.BETA) });
  const { dataDirectory, expectUntouched } = await withNewerItem("venue", range);
  const venue = await venueInProcess({ dataDirectory });
  expect((await callerOf(venue, "BETA")("GET", "/v1/me")).status).toBe(500);
  expect((await venue.operator("DELETE", `/v1/admin/keys/${keyIdOf(venue.keys.members.BETA)}`)).status).toBe(500);
  await logged(venue, /The key record \S+ has format 99/);
  await venue.stop();
  await expectUntouched();
});

it("neither reads nor overwrites a newer view, while the symbol trades on", async () => {
  const { dataDirectory, expectUntouched } = await withNewerItem("views", () => ({ pk: "ACME", prefix: HISTORY.name }));
  const venue = await venueInProcess({ dataDirectory });
  expect(await venue.run(orderOf("MAKR", "m", "sell", 100, "10.00"))).toContainEqual(
    expect.objectContaining({ type: "trade" }),
  );
  expect((await venue.anyone("GET", "/v1/symbols/ACME/trades")).status).toBe(500);
  await logged(venue, /consumer failed.*The view ACME history\S* has format 99, and this release reads 1/);
  await venue.stop();
  await expectUntouched();
});

it.each(["entry#", "snapshot#"])("stops only the symbol that has a newer %s in its journal", async (prefix) => {
  const { dataDirectory, expectUntouched } = await withNewerItem("journal", () => ({ pk: "HALT", prefix }));
  const venue = await venueInProcess({ dataDirectory });
  const head = await headOf(venue.services, "HALT");
  const makr = callerOf(venue, "MAKR");
  await makr("POST", "/v1/orders", order("m", "buy", 100, "10.00", { symbol: "HALT" }), { prefer: "respond-async" });
  await logged(venue, /go back to their queue.*HALT.*has format 99/);
  expect((await makr("POST", "/v1/orders", order("m", "buy", 100, "10.00"))).status).toBe(201);
  expect(await headOf(venue.services, "HALT")).toEqual(head);
  await venue.stop();
  await expectUntouched();
});

it.each([
  ["the queue on disk has format 99", (stored) => stored.replace('{"format":1', '{"format":99')],
  ["a queued message has format 99", (stored) => stored.replace('{\\"format\\":1', '{\\"format\\":99')],
])("does not start where %s, and keeps the message", async (cause, renew) => {
  const current = unpackVenue().dataDirectory;
  const item = await withTable(current, "spool", async (table) => {
    const [{ pk, sk, ...queued }] = await table.all({ pk: "message" });
    const renewed = { pk, sk, ...JSON.parse(renew(JSON.stringify(queued))) };
    await table.put(renewed);
    return renewed;
  });
  await expect(venueInProcess({ dataDirectory: current })).rejects.toThrow(`${cause}, and this release reads 1`);
  const { database, close } = await readFolder(current);
  expect(await new SqliteStore(database).get("spool", item).finally(close)).toEqual(item);

  const { dataDirectory } = unpackVenue("format-1.json.br");
  const spool = new Level(join(dataDirectory, "sqs"));
  const [[key, stored]] = await spool.iterator({ gt: "message/", lt: "message/~" }).all();
  await spool.put(key, renew(stored));
  await spool.close();
  await expect(venueInProcess({ dataDirectory })).rejects.toThrow(`${cause}, and this release reads 1`);
  await spool.open();
  expect(await spool.get(key).finally(() => spool.close())).toBe(renew(stored));
});

it("hands a newer message back to its queue, as a matcher must in the middle of a deployment", async () => {
  const venue = await venueInProcess({ dataDirectory: unpackVenue().dataDirectory });
  const head = await headOf(venue.services, "ACME");
  const delivery = { messageId: "1", body: '{"format":2,"more":1}', sentEpochMillis: 0, receiveCount: 1 };
  const Records = [sqsRecord("commands.fifo", delivery, { MessageGroupId: "ACME" })];
  expect(await matcherHandler(venue.services)({ Records })).toEqual({ batchItemFailures: [{ itemIdentifier: "1" }] });
  expect(await headOf(venue.services, "ACME")).toEqual(head);
  await logged(venue, /a queued message has format 2, and this release reads 1/);
});

it.each([
  ["fix", "ALFA"],
  ["ouch", "BETA"],
  ["itch", "BETA"],
])("refuses a newer %s log, changes no byte of it, and goes on trading", async (protocol, user) => {
  const { dataDirectory } = unpackVenue();
  const folder = join(dataDirectory, "gateway", protocol);
  for (const name of Object.keys(filesIn(folder))) {
    const bytes = readFileSync(join(folder, name));
    bytes.writeUInt32BE(NEWER, "CBSESLOG".length);
    // To this release the tail looks like a record that was cut short, which it would drop.
    writeFileSync(join(folder, name), Buffer.concat([bytes, Buffer.from("more")]));
  }
  const before = filesIn(folder);
  const venue = await venueInProcess({ dataDirectory, gateway: {} });
  const connection = venue.gateway && (await dial(venue.gateway.ports[protocol]));
  connection?.socket.write(PROTOCOLS[protocol].logon(user));
  await logged(venue, /\.log has format 99, and this release reads 1/);
  expect((await callerOf(venue, user)("POST", "/v1/orders", order("on", "buy", 100, "9.90"))).status).toBe(201);
  await venue.stop();
  expect(connection?.text() ?? "").not.toContain(PROTOCOLS[protocol].welcome);
  expect(filesIn(folder)).toMatchObject(before);
});
