import type { SequencedMessages } from "../soup/index.ts";
import { downstream } from "./packets.ts";

/** As many as fit in a packet if all have 12 bytes, the shortest length in ITCH. */
const MAX_MESSAGES_PER_PACKET = 98;

export interface MoldSession {
  /** Up to ten characters. */
  readonly name: string;
  readonly messages: SequencedMessages;
}

/** One packet from message `first` on, with no more than `limit` messages. */
export function packetFrom({ name, messages }: MoldSession, first: number, limit = MAX_MESSAGES_PER_PACKET) {
  return downstream(name, first, messages.read(first, Math.min(limit, MAX_MESSAGES_PER_PACKET)));
}
