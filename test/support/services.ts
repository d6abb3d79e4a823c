import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { Database } from "../../lib/runtimes/local/sqlite/database.ts";
import { SqliteStore } from "../../lib/runtimes/local/sqlite/store.ts";

/** A batch as Lambda hands it to a function, from queue messages or wake-ups. */
export function sqsEvent(messages) {
  const Records = messages.map(({ symbol, body }, index) => ({
    messageId: `message-${index}`,
    body,
    attributes: { MessageGroupId: symbol },
  }));
  return { Records };
}

/** The names of each method's arguments, after the table. */
const CALLS = {
  get: ["key"],
  getAll: ["keys"],
  page: ["query"],
  put: ["item", "condition"],
  delete: ["key", "condition"],
  putAll: ["items"],
  deleteAll: ["keys"],
};

/** A store whose calls go through `watch({name, input}, send)`. It has its own caches, as in another process. */
export function watchedStore(store, watch = (_call, send) => send()) {
  const watched = {
    scan: store.scan.bind(store),
    partitions: store.partitions.bind(store),
    synced: store.synced.bind(store),
  };
  for (const [name, fields] of Object.entries(CALLS)) {
    watched[name] = async (table, ...values) => {
      const input = { table, ...Object.fromEntries(fields.map((field, index) => [field, values[index]])) };
      return watch({ name, input }, () => store[name](table, ...values));
    };
  }
  return watched;
}

/**
 * Services over an in-memory store, as a function in AWS has them. The rest is recorded: `queued`, `wakeUps`,
 * `routerCalls`, `busEvents`, `posts`, `disconnected`, `logs`, `metrics`, and the store's `calls`. A connection in
 * `gone` takes no posts. Set `intercept` to `(call, send) => ...` to fail or delay calls. After `deliverTo(matcher)`,
 * queued messages go to that matcher.
 */
export async function startTestServices() {
  const database = Database.inMemory();
  const store = watchedStore(new SqliteStore(database), async (call, send) => {
    services.calls.push(call.name);
    // A call takes a turn of the event loop, so that concurrent work interleaves as over a network.
    await nextTurn();
    return services.intercept ? services.intercept(call, send) : send();
  });

  let matcher = null;
  let pumping = Promise.resolve();
  const pump = () => {
    pumping = pumping.then(async () => {
      while (matcher && services.queued.length > 0) await matcher(sqsEvent(services.queued.splice(0, 10)));
    });
  };
  const log = (level) => (message, details) => void services.logs.push({ level, message, details });
  const services = {
    ...{ queued: [], wakeUps: [], busEvents: [], posts: [], disconnected: [], logs: [], calls: [] },
    ...{ routerCalls: [], metrics: {}, gone: new Set(), intercept: null, store },
    async enqueue(message) {
      services.queued.push(message);
      pump();
    },
    wakeUp: async (body, delaySeconds) => void services.wakeUps.push({ body, delaySeconds }),
    queueOutbound: async (body, delaySeconds) => void services.routerCalls.push({ body, delaySeconds }),
    putEvents: async (events) => void services.busEvents.push(...events),
    async post(connectionId, text) {
      if (services.gone.has(connectionId)) return false;
      services.posts.push({ connectionId, text });
      return true;
    },
    disconnect: async (connectionId) => void services.disconnected.push(connectionId),
    epochMillis: () => Date.now(),
    sleep: (millis) => sleep(Math.min(millis, 5)),
    nextWrite: (_symbol, millis) => sleep(Math.min(millis, 5)).then(() => pumping),
    logger: { debug: log("debug"), info: log("info"), warn: log("warn"), error: log("error") },
    count(metric, value = 1) {
      services.metrics[metric] = (services.metrics[metric] ?? 0) + value;
    },
    deliverTo(handler) {
      matcher = handler;
      pump();
    },
    async stop() {
      await pumping;
      await database.close();
    },
  };
  return services;
}
