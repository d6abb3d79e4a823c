export { serveSoup } from "./server.ts";
export type { SequencedMessages, SoupClient, SoupListener, SoupSession } from "./session.ts";
