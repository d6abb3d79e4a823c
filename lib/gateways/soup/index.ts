export { serveSoup } from "./server.ts";
export type { SequencedMessages, SoupListener, SoupClient, SoupService, SoupSession } from "./session.ts";
