import { createSocket, type Socket } from "node:dgram";
import { once } from "node:events";
import { isIP } from "node:net";

export interface Destination {
  /** An IP address, unicast or multicast. */
  readonly host: string;
  readonly port: number;
}

/** Reads `233.54.12.111:26477` or `[::1]:26477`. */
export function parseDestination(text: string): Destination {
  const [, inBrackets, plain, port] = /^(?:\[(.+)\]|([^:]+)):(\d{1,5})$/.exec(text) ?? [];
  const host = inBrackets ?? plain ?? "";
  if (isIP(host) === 0 || Number(port) < 1 || Number(port) > 65_535) {
    throw new Error(`${JSON.stringify(text)} must be an IP address and a port, such as 127.0.0.1:26477`);
  }
  return { host, port: Number(port) };
}

export async function bindSocket(host: string, port: number): Promise<Socket> {
  const socket = createSocket(isIP(host) === 6 ? "udp6" : "udp4");
  try {
    await once(socket.bind(port, host), "listening");
    return socket;
  } catch (error) {
    socket.close();
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "it is in use" : message;
    throw Object.assign(new Error(`MoldUDP64 cannot have UDP port ${port} of ${host}: ${cause}`), { code });
  }
}
