import { constants, getPriority, setPriority } from "node:os";
import { type MessagePort, parentPort } from "node:worker_threads";
import type { DynamoDBStreamEvent } from "aws-lambda";
import type { Services } from "../../../core/services.ts";
import type { Store } from "../../../core/store/store.ts";
import { createProjector } from "../../handlers.ts";
import { stoppedServices } from "../stopped-services.ts";
import { ThreadChannel } from "./channel.ts";

// The projector's thread. It reaches the database and the queues through the main thread.

const LOW = constants.priority.PRIORITY_BELOW_NORMAL;

// Orders go first when the CPU is busy. Only on Linux does a priority apply to one thread, not the whole process.
if (process.platform === "linux" && getPriority() < LOW) setPriority(LOW);

const channel: ThreadChannel = new ThreadChannel(parentPort as MessagePort, {
  project: (event: DynamoDBStreamEvent) => project(event),
});

function remoteStore(): Store {
  const remote =
    (method: keyof Store) =>
    (...values: unknown[]) =>
      channel.call<never>("store", method, values);
  const unused = () => {
    throw new Error("The projector scans no table");
  };
  return {
    get: remote("get"),
    getAll: remote("getAll"),
    put: remote("put"),
    delete: remote("delete"),
    putAll: remote("putAll"),
    deleteAll: remote("deleteAll"),
    async page(table, query) {
      const page = await remote("page")(table, query);
      // Records are cached per store. A new store drops that cache, so no record is older than the events just read.
      if (table === "journal") Object.assign(services, { store: remoteStore() });
      return page;
    },
    scan: unused,
    partitions: unused,
    synced: remote("synced"),
  };
}

const log = (level: keyof Services["logger"]) => (message: string, details: object) =>
  void channel.call("log", level, message, details);

const services: Services = {
  ...stoppedServices(remoteStore(), { debug() {}, info() {}, warn: log("warn"), error: log("error") }),
  wakeUp: (body, delaySeconds) => channel.call("wakeUp", body, delaySeconds),
};
const project = createProjector(services);
