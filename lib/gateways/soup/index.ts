export { serveSoup } from "./server.ts";
export type { SequencedMessages, SoupClient, SoupListener, SoupService, SoupSession } from "./session.ts";
