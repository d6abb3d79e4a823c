import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { keyIdOf } from "../../lib/core/venue/keys.ts";
import { decode } from "../../lib/formats/itch/codec.ts";
import { writeAccounts } from "../../lib/gateways/accounts/accounts-file.ts";
import { startGateway } from "../../lib/gateways/index.ts";
import { venueInProcess } from "../support/venue.ts";
import { newCertificate } from "./certificate.ts";
import { fixTrader, loggedOn, ouchTrader, PROTOCOLS } from "./clients.ts";
import { packetsOf } from "./soup/client.ts";
import { dial, eventually, gatewayVenue, PASSWORD } from "./support.ts";

async function running({ accounts = {}, ...more } = {}) {
  const { context, file, logs, ...rest } = await gatewayVenue({ accounts });
  await writeAccounts(join(context.directory, "accounts.json"), file);
  const options = { url: context.url, dataDirectory: context.directory, log: context.log, ...more };
  const gateway = await startGateway(options);
  onTestFinished(() => gateway.stop());
  const logged = (pattern) => eventually(() => expect(logs).toContainEqual(expect.stringMatching(pattern)));
  return { ...rest, file, gateway, ports: gateway.ports, options, logs, logged };
}

/** A FIX buyer, an OUCH seller and an ITCH reader. */
async function connectClients(ports, options = {}) {
  const buyer = await fixTrader(ports, "ALFA", options);
  const seller = await ouchTrader(ports, "BETA", options);
  const reader = await loggedOn(ports, "itch", "MAKR", options);
  async function trade() {
    seller.sell("S1", 100, "10.01");
    await eventually(() => expect(seller.messagesOf("A")).toHaveLength(1));
    buyer.buy("B1", 100, "10.02");
    await eventually(() => {
      const [sold] = seller.messagesOf("E");
      expect(sold).toMatchObject({ token: "S1", shares: 100, price: 100_100 });
      expect(buyer.reports().at(-1)).toMatchObject({ 11: "B1", 39: "2", 32: "100", 31: "10.01" });
      const feed = packetsOf(reader.received()).flatMap(({ type, payload }) => (type === "S" ? [decode(payload)] : []));

      expect(feed.filter(({ type }) => type === "E")).toMatchObject([{ shares: 100 }]);
    });
  }
  return { buyer, seller, reader, trade };
}

it("trades a FIX order with an OUCH order under TLS, shows it on ITCH, and tells each client why it stops", async () => {
  const tls = newCertificate();
  const { ports, gateway, options } = await running({ tls });
  const { buyer, seller, reader, trade } = await connectClients(ports, {
    tls: { ca: tls.cert, servername: "localhost" },
  });
  await trade();
  await gateway.stop();
  for (const client of [buyer, seller, reader]) {
    await client.closed;
    expect(client.text()).toContain("the gateway is stopping");
  }
  const stored = readdirSync(options.dataDirectory, { recursive: true }).filter((name) => !name.startsWith("lock/"));
  expect(stored.filter((name) => statSync(join(options.dataDirectory, name)).mode & 0o077)).toEqual([]);
});

it("ends garbage, an oversized frame and a failed logon with a reason, and harms no other", async () => {
  const { ports, keys, logs, logged } = await running({ accounts: { ROGUE: { mpid: "MAKR" } } });
  const { trade } = await connectClients(ports);
  for (const [protocol, { logon, oversized, welcome }] of Object.entries(PROTOCOLS)) {
    const badClients = [
      "GET / HTTP/1.1\r\n\r\n",
      oversized,
      logon("ROGUE", "NOTTHEONE"),
      logon("\x1b[2J\n", PASSWORD),
    ].map(async (bytes) => [await dial(ports[protocol]), bytes]);
    for (const [connection, bytes] of [
      ...(await Promise.all(badClients)),
      [await loggedOn(ports, protocol, "ROGUE"), oversized],
    ]) {
      const [port, before] = [connection.socket.localPort, connection.text().length];
      connection.socket.write(bytes);
      await connection.closed;
      expect(connection.text().slice(before)).not.toContain(welcome);
      await logged(new RegExp(`^${protocol} \\S+:${port} .*ended: (?!the client closed|no logon within)`, "i"));
    }
  }
  await trade();
  for (const secret of [PASSWORD, "NOTTHEONE", "\x1b", "\n", ...Object.values(keys)]) {
    expect(logs.join()).not.toContain(secret);
  }
});

it("ends a FIX client that asks for much and never reads, and harms no other", async () => {
  const { ports, logged } = await running({ limits: { unsentBytes: 50_000, stallMillis: 200 } });
  const { trade } = await connectClients(ports);
  const slowReader = await fixTrader(ports, "MAKR");
  slowReader.socket.pause();
  for (let count = 0; count < 2_000; count++) slowReader.send("1", { TestReqID: "x".repeat(7_000) });
  await logged(/^FIX .* MAKR ended: the client is not reading/);
  await trade();
});

it("cancels on disconnect the orders of the accounts that ask for it, and no others", async () => {
  const asks = { cancelOnDisconnect: true };
  const { ports, clients, gateway, file } = await running({
    reviewMillis: 100,
    accounts: { ALFA: asks, BETA: asks, STAY: { mpid: "ALFA" } },
  });
  const traders = [await fixTrader(ports, "STAY"), await fixTrader(ports, "ALFA"), await ouchTrader(ports, "BETA")];
  const shows = (book) => eventually(async () => expect(await clients.MAKR.book("ACME")).toMatchObject(book));
  traders[0].buy("B1", 100, "9.98");
  traders[1].buy("B1", 200, "9.99");
  traders[2].sell("S1", 300, "10.01");
  await shows({ bids: [{ quantity: 200 }, { quantity: 100 }], asks: [{ quantity: 300 }] });
  for (const { socket } of traders) socket.destroy();
  await shows({ bids: [{ price: "9.98", quantity: 100 }], asks: [] });

  (await ouchTrader(ports, "BETA")).sell("S2", 400, "10.01");
  await shows({ asks: [{ quantity: 400 }] });
  await writeAccounts(gateway.accountsPath, { ...file, accounts: file.accounts.filter(({ user }) => user !== "BETA") });
  await shows({ asks: [] });

  await writeAccounts(gateway.accountsPath, file);
  (await ouchTrader(ports, "BETA")).sell("S3", 500, "10.01");
  await shows({ asks: [{ quantity: 500 }] });
  await gateway.stop();
  await shows({ bids: [{ quantity: 100 }], asks: [] });
});

it("ends each connection of a revoked key, and lets the account go on with a new key", async () => {
  const { ports, clients, keys, gateway } = await running({ reviewMillis: 50 });
  const connections = await Promise.all(Object.keys(PROTOCOLS).map((protocol) => loggedOn(ports, protocol, "BETA")));
  await clients.operator.revokeKey(keyIdOf(keys.BETA));
  for (const connection of connections) {
    await connection.closed;
    expect(connection.text()).toContain("revoked");
  }
  const fresh = { ...keys, BETA: (await clients.operator.addMemberKey("BETA")).key };
  const accounts = Object.entries(fresh).map(([user, key]) => ({ user, key, password: PASSWORD }));
  await writeAccounts(gateway.accountsPath, { version: 1, accounts });
  await (await connectClients(ports)).trade();
});

it("waits for a venue that is down at the start, and holds orders while it is down later", async () => {
  const { venue, gateway, options, logged } = await running();
  const restartVenue = () =>
    venueInProcess({ dataDirectory: venue.dataDirectory, port: Number(new URL(venue.url).port) });
  await gateway.stop();
  await venue.stop();
  const starting = startGateway(options);
  await logged(/^waiting for the venue/);
  const restarted = await restartVenue();
  const { ports, stop } = await starting;
  onTestFinished(stop);
  const { buyer, trade } = await connectClients(ports);
  await restarted.stop();
  buyer.buy("EARLY", 100, "9.00");
  const last = await restartVenue();
  await eventually(() => expect(buyer.reports()).toMatchObject([{ 11: "EARLY", 39: "0" }]));
  await trade();
  await last.stop();
  buyer.buy("LATE", 100, "9.00");
  await stop();
});
