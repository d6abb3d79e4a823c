import { setTimeout as sleep } from "node:timers/promises";
import { ENTRY_PREFIX } from "../../../lib/core/journal/layout.ts";
import { matcherHandler } from "../../../lib/core/matcher/handler.ts";
import { submit } from "../../../lib/core/queue/requests.ts";
import type { QueueMessage, Services } from "../../../lib/core/services.ts";
import type { Store } from "../../../lib/core/store/store.ts";
import { venueNow } from "../../../lib/core/venue/clock.ts";
import { parseVenueConfig } from "../../../lib/core/venue/config.ts";
import { addKey, newKey } from "../../../lib/core/venue/keys.ts";
import { setUpVenue } from "../../../lib/core/venue/setup.ts";
import { addMember } from "../../../lib/features/members/members.ts";
import { toEngineCommand } from "../../../lib/protocol/to-engine.ts";
import { createApi, createProjector, createPublisher } from "../../../lib/runtimes/handlers.ts";
import { lineLogger } from "../../../lib/runtimes/local/logger.ts";
import { noUsage, type Usage, withMeter } from "./meter.ts";
import { MEMBER, OrderFlow, SYMBOL, VENUE } from "./orders.ts";

const STREAM_EVENT = { Records: [{ dynamodb: { Keys: { pk: { S: SYMBOL }, sk: { S: ENTRY_PREFIX } } } }] };
const BYTES_PER_QUEUE_UNIT = 65_536;

/** The functions that an order passes through, each with a meter of its own, and run one after the other. */
export class CountedVenue {
  readonly usage = { api: noUsage(), matcher: noUsage(), projector: noUsage(), publisher: noUsage() };
  readonly services: Services;
  private readonly store: Store;
  private readonly flow = new OrderFlow();
  private readonly key = newKey();
  private readonly handlers;

  constructor(store: Store) {
    this.store = store;
    this.services = this.servicesFor(noUsage());
    this.handlers = {
      api: createApi(this.servicesFor(this.usage.api)),
      matcher: matcherHandler(this.servicesFor(this.usage.matcher)),
      projector: createProjector(this.servicesFor(this.usage.projector)),
      publisher: createPublisher(this.servicesFor(this.usage.publisher)),
    };
  }

  async initialize(): Promise<void> {
    await setUpVenue(this.services, parseVenueConfig(VENUE), newKey());
    await addMember(this.services, MEMBER, "bench");
    await addKey(this.services, MEMBER, this.key, "bench");
  }

  order(): Promise<void> {
    return this.post("/v1/orders", this.flow.next());
  }

  batch(): Promise<void> {
    return this.post("/v1/orders/batch", { commands: this.flow.batch() });
  }

  /** Grows the book through the matcher alone. The views are left behind. */
  async grow(): Promise<void> {
    const sender = { mpid: MEMBER.mpid, role: MEMBER.role };
    const at = await venueNow(this.services);
    const commands = this.flow.batch().map((order) => toEngineCommand(Object.assign(order, sender), at));
    await submit(this.services, { symbol: SYMBOL, commands });
  }

  /** What each function uses during `work`. */
  async count(work: () => Promise<void>): Promise<CountedVenue["usage"]> {
    for (const usage of Object.values(this.usage)) Object.assign(usage, noUsage());
    await work();
    return structuredClone(this.usage);
  }

  private async post(rawPath: string, body: object): Promise<void> {
    const headers = { authorization: `Bearer ${this.key}` };
    const requestContext = { http: { method: "POST" } };
    const answer = await this.invoke("api", {
      rawPath,
      rawQueryString: "",
      headers,
      requestContext,
      body: JSON.stringify(body),
    });
    if (answer.statusCode > 201) throw new Error(`${rawPath} answered ${answer.statusCode}: ${answer.body}`);
    await this.invoke("projector", STREAM_EVENT);
    await this.invoke("publisher", STREAM_EVENT);
  }

  private async invoke(name: keyof CountedVenue["usage"], event: object) {
    const start = performance.now();
    const result = await this.handlers[name](event);
    this.usage[name].millis += performance.now() - start;
    if (result.batchItemFailures?.length > 0) throw new Error(`The ${name} failed`);
    return result;
  }

  private servicesFor(usage: Usage): Services {
    return {
      store: withMeter(this.store, usage),
      enqueue: async ({ symbol, body }: QueueMessage) => {
        usage.queueUnits += Math.ceil(Buffer.byteLength(body) / BYTES_PER_QUEUE_UNIT);
        await this.invoke("matcher", {
          Records: [{ messageId: "only", body, attributes: { MessageGroupId: symbol } }],
        });
      },
      wakeUp: async () => void usage.queueUnits++,
      queueOutbound: async () => void usage.queueUnits++,
      async putEvents(events) {
        usage.busEvents += events.length;
      },
      post: async () => true,
      disconnect: async () => {},
      epochMillis: () => Date.now(),
      sleep: (millis) => sleep(millis),
      nextWrite: async () => {},
      logger: lineLogger(console.error),
      count() {},
    };
  }
}
