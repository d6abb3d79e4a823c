import type { EngineCommand, ListCommand } from "../../engine/commands.ts";
import { DAY } from "../../engine/time.ts";

/** What a symbol is listed with at its first use. */
export type FirstListing = Omit<ListCommand, "type" | "at">;

export const MESSAGE_FORMAT = 1;

/** The body of a message on a symbol's queue. */
export interface CommandMessage {
  readonly format: typeof MESSAGE_FORMAT;
  /** Names this sending, which a retry of the request does not share. */
  readonly ticket: string;
  /** Digests of the request's id and commands, and which of its messages this is. A bare tick needs none. */
  readonly request?: { readonly key: string; readonly fingerprint: string; readonly part: number };
  /** Lists the symbol, if it is not listed yet. */
  readonly listing?: FirstListing;
  readonly commands: readonly EngineCommand[];
}

const MAX_NAME = 64;

/** `commands` are JSON. The format goes first, in every release. SQS refuses two characters that JSON leaves as they are. */
export function writeMessage(
  { format, ticket, request, listing }: Omit<CommandMessage, "commands">,
  commands: readonly string[],
): string {
  const head = JSON.stringify({ format, ticket, request, listing }).slice(0, -1);
  return `${head},"commands":[${commands.join(",")}]}`.replace(
    /[\ufffe\uffff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

/** Checks what the matcher itself relies on, and throws the cause. A command's own fields are for the engine to judge. */
export function readMessage(body: string): CommandMessage {
  const message: unknown = JSON.parse(body);
  if (!isObject(message)) throw new Error("it is not an object");
  if (message.format !== MESSAGE_FORMAT) throw new Error(`its format is not ${MESSAGE_FORMAT}`);
  if (!isName(message.ticket)) throw new Error("it has no ticket");
  if (message.request !== undefined && !isRequest(message.request)) throw new Error("its request is malformed");
  if (message.listing !== undefined && !isObject(message.listing)) throw new Error("its listing is malformed");
  if (!Array.isArray(message.commands)) throw new Error("it has no commands");
  const malformed = message.commands.findIndex((command) => !isCommand(command));
  if (malformed >= 0) throw new Error(`command ${malformed} lacks a type or a time`);
  return message as unknown as CommandMessage;
}

/** A newer release's message is sound, and may have been acknowledged. It must wait for a matcher that reads it. */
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
  return typeof value === "string" && value.length > 0 && value.length <= MAX_NAME;
}

function isRequest(value: unknown): boolean {
  return isObject(value) && isName(value.key) && isName(value.fingerprint) && Number.isInteger(value.part);
}

function isCommand(value: unknown): boolean {
  if (!isObject(value) || !isName(value.type) || !isObject(value.at)) return false;
  const { day, nanos } = value.at;
  return Number.isSafeInteger(day) && typeof nanos === "number" && nanos >= 0 && nanos < DAY;
}
