import { expect } from "vitest";
import { PacketReader, packet } from "../../../lib/gateways/soup/packets.ts";
import { dial, eventually, PASSWORD } from "../support.ts";

export function login({ user = "ALFA", password = PASSWORD, session = "", sequence = 1 } = {}) {
  return packet(
    "L",
    Buffer.from(user.padEnd(6) + password.padEnd(10) + session.padStart(10) + `${sequence}`.padStart(20)),
  );
}

export function packetsOf(bytes) {
  const reader = new PacketReader(65_535);
  reader.add(bytes);
  const packets = [];
  for (let next = reader.next(); next !== undefined; next = reader.next()) packets.push(next);
  return packets;
}

/** A connection that has sent these bytes. `transcript()` is each packet but heartbeats, as its type and its text. */
export async function soupClient(port, first = login()) {
  const connection = await dial(port);
  connection.socket.write(first);
  const packets = () => packetsOf(connection.received()).filter(({ type }) => type !== "H");
  const transcript = () => packets().map(({ type, payload }) => type + payload.toString("latin1").replace(/ +/g, " "));
  return {
    ...connection,
    packets,
    transcript,
    expectTranscript: (...all) => eventually(() => expect(transcript()).toEqual(all)),
  };
}
