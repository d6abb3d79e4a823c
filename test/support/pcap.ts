import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { newFolder } from "./folder.ts";

const [SERVER_PORT, CLIENT_PORT] = [15_000, 50_000];
const [TCP, UDP, RAW_IP] = [6, 17, 101];
const LOOPBACK = [127, 0, 0, 1];

/** A capture file of one conversation. Each piece is `{ from: "client" | "server", bytes }`, and becomes one frame. */
function captureOf(pieces, transport = "tcp") {
  const header = Buffer.alloc(24);
  for (const [at, value] of [0xa1b2c3d4, 0x00020004, 0, 0, 65_535, RAW_IP].entries())
    header.writeUInt32BE(value, at * 4);
  const sent = { client: 1, server: 1 };
  const frames = pieces.map(({ from, bytes }, index) => {
    const inner = transport === "tcp" ? tcpHeader(from, sent) : udpHeader(from, bytes);
    sent[from] += bytes.length;
    const frame = inIp(transport === "tcp" ? TCP : UDP, Buffer.concat([inner, bytes]));
    const record = Buffer.alloc(16);
    for (const [at, value] of [index, 0, frame.length, frame.length].entries()) record.writeUInt32BE(value, at * 4);
    return Buffer.concat([record, frame]);
  });
  return Buffer.concat([header, ...frames]);
}

function withPorts(from, length) {
  const header = Buffer.alloc(length);
  header.writeUInt16BE(from === "server" ? SERVER_PORT : CLIENT_PORT, 0);
  header.writeUInt16BE(from === "server" ? CLIENT_PORT : SERVER_PORT, 2);
  return header;
}

function tcpHeader(from, sent) {
  const header = withPorts(from, 20);
  header.writeUInt32BE(sent[from], 4);
  header.writeUInt32BE(sent[from === "server" ? "client" : "server"], 8);
  // Five words long, with PSH and ACK, and the widest window.
  header.writeUInt32BE(0x5018ffff, 12);
  return header;
}

function udpHeader(from, bytes) {
  const header = withPorts(from, 8);
  header.writeUInt16BE(8 + bytes.length, 4);
  return header;
}

function inIp(protocol, segment) {
  const header = Buffer.from([0x45, 0, 0, 0, 0, 0, 0x40, 0, 64, protocol, 0, 0, ...LOOPBACK, ...LOOPBACK]);
  header.writeUInt16BE(header.length + segment.length, 2);
  return Buffer.concat([header, segment]);
}

/**
 * Decodes the pieces with tshark, as `soupbintcp` or `moldudp64`. `frames` has one object for each piece, with a list
 * of values for each of `fields` that occurs in it. `faults` has each frame that is malformed or draws a warning.
 * `details()` is tshark's text output, which alone has SoupBinTCP's sequence numbers.
 */
export function dissect(pieces, protocol, fields) {
  const transport = protocol === "moldudp64" ? "udp" : "tcp";
  const folder = newFolder();
  const file = join(folder, "capture.pcap");
  writeFileSync(file, captureOf(pieces, transport));
  const wanted = [...new Set([...fields, "_ws.malformed", "_ws.expert.severity", "_ws.expert.message"])];
  const tshark = (...flags) =>
    execFileSync("tshark", ["-n", "-r", file, "-d", `${transport}.port==${SERVER_PORT},${protocol}`, ...flags], {
      env: { ...process.env, WIRESHARK_CONFIG_DIR: folder },
      stdio: ["ignore", "pipe", "pipe"],
      maxBuffer: 2 ** 28,
    }).toString();
  const output = tshark("-T", "json", ...wanted.flatMap((field) => ["-e", field]));
  const frames = JSON.parse(output).map((frame) => frame._source.layers);
  return { frames, faults: frames.filter(isFaulty), details: () => tshark("-O", protocol) };
}

const WARNING = 0x600000;

function isFaulty(frame) {
  return "_ws.malformed" in frame || (frame["_ws.expert.severity"] ?? []).some((level) => Number(level) >= WARNING);
}
