// Sends a request's commands to its symbol's queue, and polls the journal for the answer.

import { randomBytes } from "node:crypto";
import type { EngineCommand } from "../../engine/commands.ts";
import type { Instant } from "../../engine/time.ts";
import type { Position } from "../journal/layout.ts";
import { pollItemsAfter } from "../journal/read.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
import { type Answer, readAnswer } from "./answer.ts";
import { type CommandMessage, type FirstListing, MESSAGE_FORMAT, writeMessage } from "./message.ts";
import { cachePosition, recentPosition } from "./position-cache.ts";

export type { Answer };

/**
 * A symbol's queue may hold orders that its journal does not show yet. So a command for up to this many symbols is sent
 * to all of them. For more that costs too much, and their journals decide which symbols get it.
 */
export const MAX_BROADCAST_SYMBOLS = 100;

export interface CommandRequest {
  readonly symbol: string;
  /** A repeat of an id in the same symbol has no effect, and gets the first answer. The default is a unique id. */
  readonly requestId?: string;
  readonly commands: readonly EngineCommand[];
  /** Lists the symbol first, if the matcher finds it unlisted. */
  readonly listing?: FirstListing;
}

/** What `awaitAnswer` needs to find the answer to a queued request. */
export interface Receipt {
  readonly symbol: string;
  /** The id of the request's last message. */
  readonly ticket: string;
  readonly fingerprint: string;
  /** The answer is in an entry after this position. */
  readonly position: Position;
  /** Resolves when the first poll for the answer is due. */
  readonly firstPoll: Promise<void>;
}

/** With the envelope and a listing, a message stays under 256 KiB. */
const MAX_COMMAND_BYTES_PER_MESSAGE = 240_000;
const STAMP_BYTES = 48;
const UNSTAMPED = { at: undefined };
const TICKET_BYTES = 12;
const TICKETS_PER_FETCH = 64;
const FIRST_POLL_INTERVAL_MILLIS = 25;
const MAX_POLL_INTERVAL_MILLIS = 250;

/** Queues the commands, in order. If it throws, some may be queued: the same request again queues the rest. */
export async function submit(services: Services, request: CommandRequest): Promise<Receipt> {
  const { symbol, listing } = request;
  // A retry has new timestamps, but must have the same fingerprint and be split at the same commands.
  const unstamped = request.commands.map((command) => JSON.stringify(Object.assign({}, command, UNSTAMPED)));
  const fingerprint = shortDigest(unstamped.join("\n"), 8);
  const key = request.requestId === undefined ? newTicket(services) : shortDigest(request.requestId, 16);
  const parts = splitIntoMessages(request.commands, unstamped);

  const position = await recentPosition(services, symbol);
  const firstPoll = services.nextWrite(symbol, FIRST_POLL_INTERVAL_MILLIS);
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

/** Undefined if the matcher has not answered in time. The request stays queued. */
export async function awaitAnswer(
  services: Services,
  receipt: Receipt,
  timeoutMillis: number,
): Promise<Answer | undefined> {
  const { symbol, ticket } = receipt;
  const deadline = services.epochMillis() + timeoutMillis;
  let { position, firstPoll: nextPoll } = receipt;
  let waited = 0;
  for (let interval = FIRST_POLL_INTERVAL_MILLIS; ; interval = Math.min(interval * 1.5, MAX_POLL_INTERVAL_MILLIS)) {
    await nextPoll;
    const millisLeft = Math.min(deadline - services.epochMillis(), timeoutMillis - waited);
    const millis = Math.ceil(Math.max(0, Math.min(interval, millisLeft)));
    nextPoll = services.nextWrite(symbol, millis);
    const before = position;
    for await (const item of pollItemsAfter(services, symbol, position)) {
      position = { number: item.number, lastSeq: item.lastSeq };
      if (!item.tickets.includes(ticket)) continue;
      cachePosition(services, symbol, position);
      return readAnswer(services, item, receipt);
    }
    if (millisLeft <= 0) return undefined;
    // Adding up the idle intervals bounds the wait, even if the clock stops or is set back.
    if (position === before) waited += millis;
  }
}

/** `commands` are JSON. */
async function send(
  services: Services,
  symbol: string,
  envelope: Pick<CommandMessage, "request" | "listing">,
  commands: readonly string[],
) {
  const ticket = newTicket(services);
  const body = writeMessage(
    { format: MESSAGE_FORMAT, ticket, request: envelope.request, listing: envelope.listing },
    commands,
  );
  await services.enqueue({ symbol, deduplicationId: ticket, body });
  return ticket;
}

/** The JSON of each message's commands, with their timestamps restored. A batch shares one, which is encoded once. */
function splitIntoMessages(commands: readonly EngineCommand[], unstamped: readonly string[]): string[][] {
  let part: string[] = [];
  const parts = [part];
  let bytesLeft = MAX_COMMAND_BYTES_PER_MESSAGE;
  let stamp: { at?: Instant; ending: string } = { ending: "}" };
  for (const [index, text] of unstamped.entries()) {
    const bytes = Buffer.byteLength(text) + STAMP_BYTES;
    if (bytes > MAX_COMMAND_BYTES_PER_MESSAGE) {
      throw new RangeError(`Command ${index} has ${bytes} bytes, and a message holds ${MAX_COMMAND_BYTES_PER_MESSAGE}`);
    }
    if (bytes > bytesLeft) {
      part = [];
      parts.push(part);
      bytesLeft = MAX_COMMAND_BYTES_PER_MESSAGE;
    }
    bytesLeft -= bytes;
    const { at } = commands[index] as EngineCommand;
    if (at !== stamp.at) stamp = { at, ending: `,"at":${JSON.stringify(at)}}` };
    part.push(text.slice(0, -1) + stamp.ending);
  }
  return parts;
}

const randomPools = new WeakMap<Services, { readonly bytes: Buffer; used: number }>();

/** Random bytes are fetched for many tickets at once. */
function newTicket(services: Services): string {
  let pool = randomPools.get(services);
  if (pool === undefined || pool.used === pool.bytes.length) {
    pool = { bytes: randomBytes(TICKET_BYTES * TICKETS_PER_FETCH), used: 0 };
    randomPools.set(services, pool);
  }
  pool.used += TICKET_BYTES;
  return pool.bytes.toString("base64url", pool.used - TICKET_BYTES, pool.used);
}

function shortDigest(text: string, length: number): string {
  return sha256(text, "base64url").slice(0, length);
}
