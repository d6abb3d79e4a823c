/** Every table has the string keys `pk` and `sk`. */
export const TABLES = {
  /** Entries, their chunks and snapshots, by symbol. Its stream feeds the projector and the publisher. */
  journal: { stream: true, expiresBy: null },
  /** What belongs to no symbol: members, keys, listings and the clock, with a log of changes. */
  venue: { stream: false, expiresBy: "expiresAt" },
  /** What is derived from the journal, with each consumer's cursors. */
  views: { stream: false, expiresBy: null },
  /** Open WebSocket connections and their subscriptions. */
  connections: { stream: false, expiresBy: "expiresAt" },
} as const;
export type TableName = keyof typeof TABLES;
