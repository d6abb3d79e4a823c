// A FIX 4.2 client for a first look at the gateway. It has no heartbeats or resends, so use a FIX engine for real work.
// Usage: node fix-client.mjs QUICKFIX_CFG

import { readFileSync } from "node:fs";
import { connect } from "node:net";

const SOH = "\x01";
/** The header and trailer are left out of what is printed, except for MsgType. */
const UNPRINTED_TAGS = new Set(["8", "9", "10", "34", "49", "52", "56"]);

const settings = Object.fromEntries(
  readFileSync(process.argv[2], "utf8")
    .split(/\r?\n/)
    .map((line) => line.split("=")),
);
const socket = connect(Number(settings.SocketConnectPort), settings.SocketConnectHost).setEncoding("latin1");
const incoming = readMessages();
let nextSeqNum = 1;

function utcNow() {
  return new Date().toISOString().replaceAll("-", "").replace("T", "-").slice(0, 17);
}

function print(direction, message) {
  const fields = message.split(SOH).filter((field) => field && !UNPRINTED_TAGS.has(field.split("=")[0]));
  console.log(direction, fields.join("|"));
}

/** Sends a message whose body is written with "|" between its fields. */
function send(msgType, fields = "") {
  const { BeginString, SenderCompID, TargetCompID } = settings;
  const header = `35=${msgType}|49=${SenderCompID}|56=${TargetCompID}|34=${nextSeqNum++}|52=${utcNow()}|`;
  const body = header + (fields && `${fields}|`);
  const message = `8=${BeginString}|9=${body.length}|${body}`.replaceAll("|", SOH);
  const checksum = Buffer.from(message, "latin1").reduce((sum, byte) => sum + byte, 0) % 256;
  socket.write(`${message}10=${String(checksum).padStart(3, "0")}${SOH}`, "latin1");
  print(">", message);
}

async function* readMessages() {
  const trailer = new RegExp(`(?<=${SOH}10=\\d{3}${SOH})`);
  let unfinished = "";
  for await (const chunk of socket) {
    const messages = (unfinished + chunk).split(trailer);
    unfinished = trailer.test(messages.at(-1)) ? "" : messages.pop();
    yield* messages;
  }
}

/** Prints what arrives, up to the first message that has this field. */
async function receiveUntil(field) {
  for (;;) {
    const { value: message, done } = await incoming.next();
    if (done) throw new Error(`the gateway closed the connection before it sent ${field}`);
    print("<", message);
    if (message.split(SOH).includes(field)) return;
  }
}

// Log on. 141=Y starts both sequences at 1, as this client stores no numbers.
send("A", "98=0|108=30|141=Y");
await receiveUntil("35=A");

// Buy 1,500 ZVZZT at $100.01, and wait for a partial fill.
send("D", `11=order-1|21=1|55=ZVZZT|54=1|38=1500|40=2|44=100.01|60=${utcNow()}`);
await receiveUntil("150=1");

// Cancel the rest.
send("F", `11=cancel-1|41=order-1|55=ZVZZT|54=1|38=1500|60=${utcNow()}`);
await receiveUntil("150=4");

send("5");
await receiveUntil("35=5");
socket.end();
