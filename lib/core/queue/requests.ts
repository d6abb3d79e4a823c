import { randomBytes } from "node:crypto";
import type { EngineCommand } from "../../engine/commands.ts";
import type { Instant } from "../../engine/time.ts";
import type { Position } from "../journal/layout.ts";
import { fewItemsAfter } from "../journal/read.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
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
  readonly firstPoll: Promise<void>;
}

/** With the envelope and a listing, a message stays under 256 KiB. */
const COMMAND_BYTES_A_MESSAGE = 240_000;
const STAMP_BYTES = 48;
const UNSTAMPED = { at: undefined };
const TICKET_BYTES = 12;
const TICKETS_PER_FETCH = 64;
const FIRST_PAUSE_MILLIS = 25;
const MAX_PAUSE_MILLIS = 250;

/** Queues the commands, in order. If it throws, some may be queued: the same request again queues the rest. */
export async function submit(services: Services, request: Request): Promise<Receipt> {
  const { symbol, listing } = request;
  // A retry is stamped anew, and must still have the same fingerprint and be split at the same places.
  const unstamped = request.commands.map((command) => JSON.stringify(Object.assign({}, command, UNSTAMPED)));
  const fingerprint = shortDigest(unstamped.join("\n"), 8);
  const key = request.requestId === undefined ? newTicket(services) : shortDigest(request.requestId, 16);
  const parts = split(request.commands, unstamped);

  const position = await recentPosition(services, symbol);
  const firstPoll = services.nextWrite(symbol, FIRST_PAUSE_MILLIS);
  let ticket = "";
  for (const [part, commands] of parts.entries()) {
    ticket = await send(services, symbol, { request: { key, fingerprint, part }, listing }, commands);
  }
  return { symbol, ticket, fingerprint, position, firstPoll };
}

/** Queues a tick that nobody waits for. A second one changes nothing, so the journal need not remember it. */
export async function sendTick(services: Services, symbol: string, at: Instant): Promise<void> {
  await send(services, symbol, {}, [JSON.stringify({ type: "tick", at })]);
}

/** Undefined if the matcher has not answered in time. The request still stands. */
export async function awaitAnswer(
  services: Services,
  receipt: Receipt,
  timeoutMillis: number,
): Promise<Answer | undefined> {
  const { symbol, ticket } = receipt;
  const deadline = services.epochMillis() + timeoutMillis;
  let { position, firstPoll: look } = receipt;
  let waited = 0;
  for (let pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(pause * 1.5, MAX_PAUSE_MILLIS)) {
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

/** `commands` are JSON. */
async function send(
  services: Services,
  symbol: string,
  about: Pick<CommandMessage, "request" | "listing">,
  commands: readonly string[],
) {
  const ticket = newTicket(services);
  const body = writeMessage(
    { format: MESSAGE_FORMAT, ticket, request: about.request, listing: about.listing },
    commands,
  );
  await services.enqueue({ symbol, deduplicationId: ticket, body });
  return ticket;
}

/** The JSON of each message's commands, with their stamps put back. A batch has one stamp for all. */
function split(commands: readonly EngineCommand[], unstamped: readonly string[]): string[][] {
  let part: string[] = [];
  const parts = [part];
  let room = COMMAND_BYTES_A_MESSAGE;
  let stamp: { at?: Instant; ending: string } = { ending: "}" };
  for (const [index, text] of unstamped.entries()) {
    const bytes = Buffer.byteLength(text) + STAMP_BYTES;
    if (bytes > COMMAND_BYTES_A_MESSAGE) {
      throw new RangeError(`Command ${index} has ${bytes} bytes, and a message holds ${COMMAND_BYTES_A_MESSAGE}`);
    }
    if (bytes > room) {
      part = [];
      parts.push(part);
      room = COMMAND_BYTES_A_MESSAGE;
    }
    room -= bytes;
    const { at } = commands[index] as EngineCommand;
    if (at !== stamp.at) stamp = { at, ending: `,"at":${JSON.stringify(at)}}` };
    part.push(text.slice(0, -1) + stamp.ending);
  }
  return parts;
}

const entropy = new WeakMap<Services, { readonly bytes: Buffer; used: number }>();

/** Random bytes are fetched for many tickets at once. */
function newTicket(services: Services): string {
  let pool = entropy.get(services);
  if (pool === undefined || pool.used === pool.bytes.length) {
    pool = { bytes: randomBytes(TICKET_BYTES * TICKETS_PER_FETCH), used: 0 };
    entropy.set(services, pool);
  }
  pool.used += TICKET_BYTES;
  return pool.bytes.toString("base64url", pool.used - TICKET_BYTES, pool.used);
}

function shortDigest(text: string, length: number): string {
  return sha256(text, "base64url").slice(0, length);
}
