import { randomBytes } from "node:crypto";
import { type IncomingMessage, STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocket, WebSocketServer } from "ws";
import { Problem } from "../../../core/http/problem.ts";
import type { Handler } from "../../../core/services.ts";
import type { SocketEvent } from "../../../core/streaming/socket-handler.ts";
import { MAX_MEMBER_CONNECTIONS } from "../../../core/venue/limits.ts";
import { type Background, waitAtMost } from "../background.ts";
import { headersOf, parametersOf, targetOf } from "./http-event.ts";

export const SOCKET_PATH = "/v1/stream";

/** The limits of API Gateway's WebSocket API. */
const MAX_FRAME_BYTES = 32 * 1024;
const MAX_MESSAGE_BYTES = 128 * 1024;
const IDLE_TIMEOUT_MILLIS = 10 * 60_000;
const MAX_CONNECTION_MILLIS = 2 * 60 * 60_000;

const MAX_SOCKETS = 2_000;
const REFUSALS: Partial<Record<number, string>> = {
  401: "The key is unknown or revoked",
  429: `A member has at most ${MAX_MEMBER_CONNECTIONS} connections`,
};

const CLOSE_TIMEOUT_MILLIS = 1_000;
const CLOSE = { normal: 1000, goingAway: 1001, binary: 1003 };
const ROUTE_KEYS = { CONNECT: "$connect", MESSAGE: "$default", DISCONNECT: "$disconnect" };

type EventType = keyof typeof ROUTE_KEYS;

function socketEvent(eventType: EventType, connectionId: string, more: object = {}): SocketEvent {
  const context = { eventType, connectionId, routeKey: ROUTE_KEYS[eventType], requestTimeEpoch: Date.now() };
  return { requestContext: context, ...more };
}

export function refuseUpgrade(stream: Duplex, { document }: Problem): void {
  const body = JSON.stringify(document);
  const head = [
    `HTTP/1.1 ${document.status} ${STATUS_CODES[document.status]}`,
    "connection: close",
    "content-type: application/problem+json",
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  stream.end(`${head.join("\r\n")}\r\n\r\n${body}`, () => stream.destroy());
}

/** API Gateway's WebSocket API, and its management API's `post` and `disconnect`. */
export class SocketServer {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  private readonly connections = new Map<string, { socket: WebSocket; idle: NodeJS.Timeout }>();
  private readonly background: Background;
  private readonly handler: Handler<SocketEvent, { statusCode: number }>;

  constructor(background: Background, handler: SocketServer["handler"]) {
    this.background = background;
    this.handler = handler;
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    const target = targetOf(request);
    if (target.path !== SOCKET_PATH) {
      return refuseUpgrade(stream, new Problem(404, "unknownRoute", `The WebSocket is at ${SOCKET_PATH}`));
    }
    if (this.connections.size >= MAX_SOCKETS) {
      return refuseUpgrade(
        stream,
        new Problem(429, "connectionRefused", `A local venue has at most ${MAX_SOCKETS} sockets`),
      );
    }
    const connectionId = randomBytes(12).toString("base64url");
    const handshake = { headers: headersOf(request), queryStringParameters: parametersOf(target) };
    const { statusCode } = await this.handler(socketEvent("CONNECT", connectionId, handshake));
    if (statusCode >= 300) {
      const detail = REFUSALS[statusCode] ?? "The venue refused the connection";
      return refuseUpgrade(stream, new Problem(statusCode, "connectionRefused", detail));
    }
    this.server.handleUpgrade(request, stream, head, (socket) => this.accept(connectionId, socket));
    // A client that has left, or whose handshake is malformed, must not go on counting against its member.
    if (!this.connections.has(connectionId)) await this.handler(socketEvent("DISCONNECT", connectionId));
  }

  /** Resolves once the system has taken the message, so a reader that has stalled shows as slow. */
  async post(connectionId: string, text: string): Promise<boolean> {
    const bytes = Buffer.byteLength(text);
    if (bytes > MAX_MESSAGE_BYTES) throw new RangeError(`A message of ${bytes} bytes is too large to post`);
    const connection = this.connections.get(connectionId);
    if (connection?.socket.readyState !== WebSocket.OPEN) return false;
    connection.idle.refresh();
    return new Promise((resolve) => connection.socket.send(text, (error) => resolve(!error)));
  }

  async disconnect(connectionId: string): Promise<void> {
    const socket = this.connections.get(connectionId)?.socket;
    // A closing frame would only queue behind what a stalled reader has not taken.
    if (socket?.bufferedAmount) socket.terminate();
    else socket?.close(CLOSE.normal);
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    for (const socket of this.server.clients) socket.close(CLOSE.goingAway, "The venue is stopping");
    await waitAtMost(CLOSE_TIMEOUT_MILLIS, closed);
    for (const socket of this.server.clients) socket.terminate();
  }

  private accept(connectionId: string, socket: WebSocket): void {
    const closeAfter = (millis: number, reason: string) =>
      setTimeout(() => socket.close(CLOSE.goingAway, reason), millis);
    const idle = closeAfter(IDLE_TIMEOUT_MILLIS, "Idle for 10 minutes");
    const lifetime = closeAfter(MAX_CONNECTION_MILLIS, "Connected for 2 hours");
    this.connections.set(connectionId, { socket, idle });

    const handle = this.sequentialHandler(socket);
    socket.on("ping", () => idle.refresh());
    socket.on("message", (data, isBinary) => {
      idle.refresh();
      if (isBinary) socket.close(CLOSE.binary, "Only text is accepted");
      else handle(socketEvent("MESSAGE", connectionId, { body: data.toString() }));
    });
    // After a protocol error the library closes the socket itself, with the code that names it.
    socket.on("error", () => {});
    socket.on("close", () => {
      clearTimeout(idle);
      clearTimeout(lifetime);
      this.connections.delete(connectionId);
      handle(socketEvent("DISCONNECT", connectionId));
    });
  }

  /** Handles a connection's events one after another, and reads no more from it meanwhile. */
  private sequentialHandler(socket: WebSocket): (event: SocketEvent) => void {
    let last: Promise<unknown> = Promise.resolve();
    return (event) => {
      socket.pause();
      this.background.run(async () => {
        const handled = last.then(() => this.handler(event));
        const settled = handled.catch(() => {});
        last = settled;
        await handled.finally(() => last === settled && socket.resume());
      });
    };
  }
}
