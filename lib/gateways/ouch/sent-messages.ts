import type { OutboundBody } from "./messages.ts";

/** What a session must remember of its outbound messages: those that are sent only once, and each execution's token. */
export class SentMessages {
  readonly #once = new Set<string>();
  readonly #tokensByMatch = new Map<number, readonly string[]>();

  add(message: OutboundBody): void {
    const key = onceKey(message);
    if (key !== undefined) this.#once.add(key);
    if (message.type === "E") this.#tokensByMatch.set(message.match, [...this.tokensOf(message.match), message.token]);
  }

  /** Whether the message may be sent only once, and has been sent. */
  has(message: OutboundBody): boolean {
    return this.#once.has(onceKey(message) ?? "");
  }

  tokensOf(match: number): readonly string[] {
    return this.#tokensByMatch.get(match) ?? [];
  }
}

/** Each system event, and a token's Cancel Pending and Cancel Reject (OUCH 3.12 and 3.13). */
function onceKey(message: OutboundBody): string | undefined {
  if (message.type === "S") return `S${message.event}`;
  return message.type === "P" || message.type === "I" ? message.type + message.token : undefined;
}
