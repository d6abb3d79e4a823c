import type { EngineCommand, ListCommand } from "../../engine/commands.ts";
import { DAY } from "../../engine/time.ts";

/** What a symbol is listed with at its first use. */
export type FirstListing = Omit<ListCommand, "type" | "at">;

export const MESSAGE_FORMAT = 1;

/** The body of a message on a symbol's queue. */
export interface CommandMessage {
  readonly format: typeof MESSAGE_FORMAT;
  /** The message's unique id. A retry of the request gets a new one. */
  readonly ticket: string;
  /** Digests of the request's id and commands, and this message's part number. A tick that nobody awaits has none. */
  readonly request?: { readonly key: string; readonly fingerprint: string; readonly part: number };
  /** Lists the symbol, if it is not listed yet. */
  readonly listing?: FirstListing;
  readonly commands: readonly EngineCommand[];
}

const MAX_NAME_LENGTH = 64;

/**
 * `commands` are already JSON. `format` must come first in every release, for `refuseNewerMessage`. U+FFFE and U+FFFF
 * are escaped because SQS rejects them.
 */
export function writeMessage(
  { format, ticket, request, listing }: Omit<CommandMessage, "commands">,
  commands: readonly string[],
): string {
  const head = JSON.stringify({ format, ticket, request, listing }).slice(0, -1);
  return `${head},"commands":[${commands.join(",")}]}`.replace(
    /[\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
}

/** Validates only what the matcher itself relies on. The engine validates each command's other fields. */
export function readMessage(body: string): CommandMessage {
  const message: unknown = JSON.parse(body);
  if (!isObject(message)) throw new Error("it is not an object");
  if (message.format !== MESSAGE_FORMAT) throw new Error(`its format is not ${MESSAGE_FORMAT}`);
  if (!isName(message.ticket)) throw new Error("it has no ticket");
  if (message.request !== undefined && !isRequest(message.request)) throw new Error("its request is malformed");
  if (message.listing !== undefined && !isObject(message.listing)) throw new Error("its listing is malformed");
  if (!Array.isArray(message.commands)) throw new Error("it has no commands");
  const malformedIndex = message.commands.findIndex((command) => !isCommand(command));
  if (malformedIndex >= 0) throw new Error(`command ${malformedIndex} lacks a type or a time`);
  return message as unknown as CommandMessage;
}

/** Throws on a newer release's message. It is valid and may be acknowledged, so it must wait for a newer matcher. */
export function refuseNewerMessage(body: string): void {
  const format = Number(/^\{"format":(\d+)[,}]/.exec(body)?.[1]);
  if (format > MESSAGE_FORMAT) {
    throw new Error(`a queued message has format ${format}, and this release reads ${MESSAGE_FORMAT}`);
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function isName(value: unknown): boolean {
  return typeof value === "string" && value.length > 0 && value.length <= MAX_NAME_LENGTH;
}

function isRequest(value: unknown): boolean {
  return isObject(value) && isName(value.key) && isName(value.fingerprint) && Number.isInteger(value.part);
}

function isCommand(value: unknown): boolean {
  if (!isObject(value) || !isName(value.type) || !isObject(value.at)) return false;
  const { day, nanos } = value.at;
  return Number.isSafeInteger(day) && typeof nanos === "number" && nanos >= 0 && nanos < DAY;
}
