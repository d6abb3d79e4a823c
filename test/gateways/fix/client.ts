import { expect, onTestFinished } from "vitest";
import { startFix } from "../../../lib/gateways/fix/index.ts";
import { dial, eventually, gatewayVenue, PASSWORD } from "../support.ts";

// Messages are written as in a log, with | between the fields. None of the gateway's own codec is used.

export function utc(millis = Date.now()) {
  return new Date(millis).toISOString().replace(/^(\d+)-(\d+)-(\d+)T(.*)Z$/, "$1$2$3-$4");
}

export function framed(fields) {
  const text = `8=FIX.4.2|9=${fields.length + 1}|${fields}|`.replaceAll("|", "\x01");
  const sum = Buffer.from(text, "latin1").reduce((total, byte) => total + byte, 0);
  return Buffer.from(`${text}10=${String(sum % 256).padStart(3, "0")}\x01`, "latin1");
}

export function fieldsOf(text) {
  const fields = text.replaceAll("\x01", "|").split("|").filter(Boolean);
  return Object.fromEntries(fields.map((field) => field.split(/=(.*)/s, 2)));
}

export async function fixVenue(options = {}) {
  const set = await gatewayVenue(options);
  let fix = await startFix(set.context, { port: 0 });
  onTestFinished(() => fix.stop());
  const connect = (user = "ALFA", sequence = 1) => fixClient(fix.port, user, sequence);
  return {
    ...set,
    connect,
    async logOn(user = "ALFA", sequence = 1, more = "108=30") {
      const client = await connect(user, sequence);
      client.send(`35=A|98=0|554=${PASSWORD}|${more}`);
      return Object.assign(client, { logon: await client.expect("35=A") });
    },
    async restart(meanwhile = () => {}) {
      await fix.stop();
      await meanwhile();
      fix = await startFix(set.context, { port: 0 });
    },
  };
}

async function fixClient(port, user, sequence) {
  const connection = await dial(port);
  const messages = () =>
    connection
      .text()
      .replaceAll("\x01", "|")
      .match(/8=FIX.*?\|10=\d{3}\|/gs)
      ?.map(fieldsOf) ?? [];
  let read = 0;
  const client = {
    ...connection,
    sequence,
    messages,
    /** The header is filled in where `fields` leaves it out. A message with a number of its own is not counted. */
    bytes(fields) {
      const given = fieldsOf(fields);
      const header = { 34: given[34] ?? client.sequence++, 49: user, 56: "INET", 52: utc() };
      const missing = Object.entries(header).filter(([tag]) => !(tag in given));
      return framed([fields, ...missing.map(([tag, value]) => `${tag}=${value}`)].join("|"));
    },
    send: (fields) => void connection.socket.write(client.bytes(fields)),
    /** The next message has these fields. */
    async expect(fields) {
      await eventually(() => expect(messages().length > read || connection.socket.destroyed).toBe(true));
      const message = messages()[read++];
      expect(message, JSON.stringify(message)).toMatchObject(fieldsOf(fields));
      return message;
    },
    /** Nothing else has come. */
    async expectNoMore() {
      client.send("35=1|112=more");
      await client.expect("35=0|112=more");
    },
    async logOut() {
      client.send("35=5");
      await client.expect("35=5");
      await connection.closed;
    },
  };
  return client;
}

export const BUY = "21=1|55=ACME|54=1|38=300|40=2|44=10";
