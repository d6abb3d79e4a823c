import { createHash, randomBytes } from "node:crypto";
import type { EngineCommand } from "../engine/commands.ts";
import type { Instant } from "../engine/time.ts";
import type { Position } from "../journal/layout.ts";
import { fewItemsAfter } from "../journal/read.ts";
import type { Services } from "../venue/services.ts";
import { type Answer, readAnswer } from "./answer.ts";
import { type CommandMessage, type FirstListing, MESSAGE_FORMAT, writeMessage } from "./message.ts";
import { notePosition, recentPosition } from "./positions.ts";

export type { Answer };

export interface Request {
  readonly symbol: string;
  /** The same id again, in the same symbol, takes no effect and gets the first answer. Without one, it is unique. */
  readonly requestId?: string;
  readonly commands: readonly EngineCommand[];
  /** Lists the symbol first, if the matcher finds it unlisted. */
  readonly listing?: FirstListing;
}

export interface Receipt {
  readonly symbol: string;
  /** Of the request's last message. */
  readonly ticket: string;
  readonly fingerprint: string;
  /** The answer lies after this. */
  readonly position: Position;
  /** It is no use looking for the answer before this resolves. */
  readonly firstLook: Promise<void>;
}

/** With the envelope and a listing, a message stays under 256 KiB. */
const COMMAND_BYTES_A_MESSAGE = 240_000;
const STAMP_BYTES = 48;
const FIRST_PAUSE_MILLIS = 25;
const LONGEST_PAUSE_MILLIS = 250;

/** Queues the commands, in order. If it throws, some may be queued: the same request again queues the rest. */
export async function submit(services: Services, request: Request): Promise<Receipt> {
  const { symbol, listing } = request;
  // A retry is stamped anew, and must still have the same fingerprint and be split at the same places.
  const unstamped = request.commands.map((command) => JSON.stringify({ ...command, at: undefined }));
  const fingerprint = shortDigest(unstamped.join("\n"), 8);
  const key = request.requestId === undefined ? newTicket() : shortDigest(request.requestId, 16);
  const parts = split(request.commands, unstamped);

  const position = await recentPosition(services, symbol);
  const firstLook = services.nextWrite(symbol, FIRST_PAUSE_MILLIS);
  let ticket = "";
  for (const [part, commands] of parts.entries()) {
    ticket = await send(services, symbol, { request: { key, fingerprint, part }, listing, commands });
  }
  return { symbol, ticket, fingerprint, position, firstLook };
}

/** Queues a tick that nobody waits for. A second one changes nothing, so the journal need not remember it. */
export async function sendTick(services: Services, symbol: string, at: Instant): Promise<void> {
  await send(services, symbol, { commands: [{ type: "tick", at }] });
}

/** Undefined if the matcher has not answered in time. The request still stands. */
export async function answerOf(
  services: Services,
  receipt: Receipt,
  timeoutMillis: number,
): Promise<Answer | undefined> {
  const { symbol, ticket } = receipt;
  const deadline = services.epochMillis() + timeoutMillis;
  let { position, firstLook: look } = receipt;
  let waited = 0;
  for (let pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE_MILLIS)) {
    await look;
    const left = Math.min(deadline - services.epochMillis(), timeoutMillis - waited);
    const millis = Math.ceil(Math.max(0, Math.min(pause, left)));
    look = services.nextWrite(symbol, millis);
    const before = position;
    for await (const item of fewItemsAfter(services, symbol, position)) {
      position = { number: item.number, lastSeq: item.lastSeq };
      if (!item.tickets.includes(ticket)) continue;
      notePosition(services, symbol, position);
      return readAnswer(services, item, receipt);
    }
    if (left <= 0) return undefined;
    // Counting the idle pauses bounds the wait even on a clock that stands still or is set back.
    if (position === before) waited += millis;
  }
}

async function send(services: Services, symbol: string, content: Omit<CommandMessage, "format" | "ticket">) {
  const ticket = newTicket();
  const body = writeMessage({ format: MESSAGE_FORMAT, ticket, ...content });
  await services.enqueue({ symbol, deduplicationId: ticket, body });
  return ticket;
}

function split(commands: readonly EngineCommand[], unstamped: readonly string[]): EngineCommand[][] {
  const parts: EngineCommand[][] = [];
  let start = 0;
  let room = COMMAND_BYTES_A_MESSAGE;
  for (const [index, text] of unstamped.entries()) {
    const bytes = Buffer.byteLength(text) + STAMP_BYTES;
    if (bytes > COMMAND_BYTES_A_MESSAGE) {
      throw new RangeError(`Command ${index} has ${bytes} bytes, and a message holds ${COMMAND_BYTES_A_MESSAGE}`);
    }
    if (bytes > room) {
      parts.push(commands.slice(start, index));
      start = index;
      room = COMMAND_BYTES_A_MESSAGE;
    }
    room -= bytes;
  }
  return [...parts, commands.slice(start)];
}

function newTicket(): string {
  return randomBytes(12).toString("base64url");
}

function shortDigest(text: string, length: number): string {
  return createHash("sha256").update(text).digest("base64url").slice(0, length);
}
