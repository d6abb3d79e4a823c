import { once } from "node:events";
import { connect } from "node:net";
import { connect as connectSecurely } from "node:tls";
import { onTestFinished } from "vitest";
import { VenueClient } from "../../lib/client/index.ts";
import { Accounts } from "../../lib/gateways/accounts/accounts.ts";
import { newFolder } from "../support/folder.ts";
import { LIST_ACME, venueOnDisk } from "../support/venue.ts";

export { eventually } from "../support/venue.ts";

export const PASSWORD = "OPENSESAME";

/**
 * A venue on a manual clock at 10:00 that lists ACME at $10, with the members ALFA, BETA and MAKR, and a gateway's
 * context in which each has an account of its own name and `PASSWORD`. `accounts` changes or adds some, as in
 * `{ ALFA: { cancelOnDisconnect: true }, DROP: { mpid: "ALFA", dropCopy: true } }`. Other options go to the venue.
 */
export async function gatewayVenue({ accounts: settings = {}, ...options } = {}) {
  const venue = await venueOnDisk({ start: "2026-03-02 10:00", ...options });
  await venue.run(LIST_ACME);
  const keys = {};
  for (const [mpid, role] of Object.entries({ ALFA: "orderEntry", BETA: "orderEntry", MAKR: "marketMaker" })) {
    keys[mpid] = (await venue.newMember(mpid, role)).key;
  }
  const entries = Object.entries({ ALFA: {}, BETA: {}, MAKR: {}, ...settings }).map(([user, { mpid, ...more }]) => ({
    user,
    password: PASSWORD,
    key: keys[mpid ?? user],
    ...more,
  }));
  const file = { version: 1, operatorKey: venue.keys.operator, accounts: entries };
  const logs = [];
  const log = (line) => logs.push(line);
  const { url } = venue;
  const directory = newFolder();
  const accounts = await Accounts.open({ url, log, read: async () => file });
  onTestFinished(() => accounts.stop());
  const clients = Object.fromEntries(
    Object.entries({ ...keys, operator: venue.keys.operator }).map(([who, key]) => [
      who,
      new VenueClient({ url, key }),
    ]),
  );
  return { venue, keys, clients, file, logs, context: { url, host: "127.0.0.1", directory, accounts, log } };
}

/** A bare connection. `received()` is all that has come, and `closed` resolves when it ends. */
export async function dial(port, tls?) {
  const address = { host: "127.0.0.1", port };
  const socket = tls ? connectSecurely({ ...address, ...tls }) : connect({ ...address, noDelay: true });
  onTestFinished(() => void socket.destroy());
  const chunks = [];
  socket.on("data", (bytes) => chunks.push(bytes));
  const closed = new Promise((resolve) => socket.on("close", resolve));
  await once(socket, tls ? "secureConnect" : "connect");
  socket.on("error", () => {});
  const received = () => Buffer.concat(chunks);
  return { socket, closed, received, text: () => received().toString("latin1") };
}

/** The command that breaks a trade, from the trade's event. */
export function breakOf({ symbol, tradeId, time, price, quantity, buy, sell }) {
  const party = ({ mpid, clientOrderId }) => ({ mpid, clientOrderId });
  return { type: "breakTrade", symbol, tradeId, tradedAt: time, price, quantity, buy: party(buy), sell: party(sell) };
}
