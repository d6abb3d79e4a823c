// The venue's functions, queues and bus, declared once for the CDK stack and the local runtime.

export type Trigger =
  "http" | "webSocket" | "commandQueues" | "wakeUpQueue" | "routerQueue" | "schedule" | "journalStream";

/** `functions/NAME.ts` exports the `handler` for Lambda. The local runtime runs the same code without the wrapper. */
export const FUNCTIONS = {
  api: { trigger: "http", timeoutSeconds: 29, memoryMegabytes: 1024 },
  socket: { trigger: "webSocket", timeoutSeconds: 29, memoryMegabytes: 512 },
  matcher: { trigger: "commandQueues", timeoutSeconds: 60, memoryMegabytes: 2048 },
  timer: { trigger: "wakeUpQueue", timeoutSeconds: 60, memoryMegabytes: 1024 },
  session: { trigger: "schedule", timeoutSeconds: 120, memoryMegabytes: 512 },
  projector: { trigger: "journalStream", timeoutSeconds: 300, memoryMegabytes: 2048 },
  publisher: { trigger: "journalStream", timeoutSeconds: 300, memoryMegabytes: 2048 },
  router: { trigger: "routerQueue", timeoutSeconds: 30, memoryMegabytes: 512 },
} as const satisfies Record<string, { trigger: Trigger; timeoutSeconds: number; memoryMegabytes: number }>;
export type FunctionName = keyof typeof FUNCTIONS;

/** The environment of every deployed function. */
export const ENVIRONMENT = {
  tables: { journal: "JOURNAL_TABLE", venue: "VENUE_TABLE", views: "VIEWS_TABLE", connections: "CONNECTIONS_TABLE" },
  /** A symbol's own queue is at this URL followed by `ownQueueSuffix(symbol)`. */
  ownQueueUrlPrefix: "OWN_QUEUE_URL_PREFIX",
  /** The symbols that have a queue of their own, with commas between them. */
  ownQueueSymbols: "OWN_QUEUE_SYMBOLS",
  sharedQueueUrl: "SHARED_QUEUE_URL",
  wakeUpQueueUrl: "WAKE_UP_QUEUE_URL",
  routerQueueUrl: "ROUTER_QUEUE_URL",
  eventBusName: "EVENT_BUS_NAME",
  /** The WebSocket API's management endpoint. */
  socketEndpoint: "SOCKET_ENDPOINT",
} as const;

/** A queue's name has letters, digits, `-` and `_` only, so any other character is written in hex: `BRK_2eB.fifo`. */
export function ownQueueSuffix(symbol: string): string {
  return `${symbol.replace(/[^A-Z0-9]/g, (character) => `_${character.charCodeAt(0).toString(16)}`)}.fifo`;
}

export const METRICS_NAMESPACE = "Crossbook";

/** The `source` of the events on the venue's bus. */
export const EVENT_SOURCE = "crossbook";
