import { expect } from "vitest";
import { frame, writeFields } from "../../lib/gateways/fix/codec/writer.ts";
import { inbound, outbound } from "../../lib/gateways/ouch/messages.ts";
import { packet } from "../../lib/gateways/soup/packets.ts";
import { login, packetsOf } from "./soup/client.ts";
import { dial, eventually, PASSWORD } from "./support.ts";

const now = () => new Date().toISOString().replaceAll("-", "").replace("T", "-").slice(0, 17);

function fixMessage(sender, MsgSeqNum, MsgType, fields) {
  const header = { MsgType, SenderCompID: sender, TargetCompID: "INET", MsgSeqNum, SendingTime: now() };
  return frame(writeFields({ ...header, ...fields }));
}

/** Each protocol's first bytes, what its answer holds if it is yes, and the head of a frame that is too long. */
export const PROTOCOLS = {
  fix: {
    logon: (user, password = PASSWORD) =>
      fixMessage(`${user}.${password}`, 1, "A", { EncryptMethod: 0, HeartBtInt: 30 }),
    welcome: "\x0135=A\x01",
    oversized: "8=FIX.4.2\x019=99999999\x01",
  },
  ouch: { logon: (user, password) => login({ user, password }), welcome: "\x00\x1fA", oversized: "\x7f\x7fU" },
  itch: { logon: (user, password) => login({ user, password }), welcome: "\x00\x1fA", oversized: "\x7f\x7fU" },
};

export async function loggedOn(ports, protocol, user, { tls = undefined, password = PASSWORD } = {}) {
  const connection = await dial(ports[protocol], tls);
  connection.socket.write(PROTOCOLS[protocol].logon(user, password));
  await eventually(() => expect(connection.text()).toContain(PROTOCOLS[protocol].welcome));
  return connection;
}

/** `reports()` are the execution reports so far, by tag. */
export async function fixTrader(ports, user, options = {}) {
  const connection = await loggedOn(ports, "fix", user, options);
  let sequence = 1;
  const send = (type, fields) =>
    connection.socket.write(fixMessage(`${user}.${options.password ?? PASSWORD}`, ++sequence, type, fields));
  const messages = () => connection.text().split("8=FIX.4.2\x01");
  const byTag = (text) => Object.fromEntries(text.split("\x01").map((field) => field.split("=")));
  return {
    ...connection,
    send,
    buy(ClOrdID, OrderQty, Price, symbol = "ACME") {
      send("D", { ClOrdID, HandlInst: 1, Symbol: symbol, Side: 1, OrderQty, OrdType: 2, Price, TransactTime: now() });
    },
    reports: () =>
      messages()
        .map(byTag)
        .filter((message) => message[35] === "8"),
  };
}

export async function ouchTrader(ports, user, options = {}) {
  const connection = await loggedOn(ports, "ouch", user, options);
  const usual = { type: "O", side: "S", timeInForce: 99_999, firm: "", display: "Y", capacity: "A", iso: "N" };
  return {
    ...connection,
    sell(token, shares, price, stock = "ACME") {
      const order = { ...usual, minimum: 0, crossType: "N", customerType: "N", token, shares, stock };
      connection.socket.write(packet("U", inbound.encode({ ...order, price: Math.round(Number(price) * 10_000) })));
    },
    messagesOf: (type) =>
      packetsOf(connection.received())
        .flatMap((sent) => (sent.type === "S" ? [outbound.decode(sent.payload)] : []))
        .filter((message) => message.type === type),
  };
}
