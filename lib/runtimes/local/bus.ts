import { randomUUID } from "node:crypto";
import type { EventBridgeEvent } from "aws-lambda";
import type { BusEvent, Services } from "../../core/services.ts";
import { EVENT_SOURCE } from "../resources.ts";

export type BusListener = (event: EventBridgeEvent<string, object>) => unknown;

/** EventBridge for listeners in this process. As with a rule's target, a listener's failure is not the sender's. */
export class Bus {
  private readonly listeners = new Set<BusListener>();
  private readonly logger: Services["logger"];

  constructor(logger: Services["logger"]) {
    this.logger = logger;
  }

  get hasListeners(): boolean {
    return this.listeners.size > 0;
  }

  /** Returns a function that removes the listener. */
  listen(listener: BusListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  put(events: readonly BusEvent[]): void {
    const time = new Date().toISOString().replace(/\.\d+/, "");
    const envelope = { version: "0", source: EVENT_SOURCE, account: "000000000000", region: "local", time };
    for (const { detailType, detail } of events) {
      const event = { ...envelope, id: randomUUID(), resources: [], "detail-type": detailType, detail };
      for (const listener of this.listeners) {
        Promise.resolve(event)
          .then(listener)
          .catch((error) => this.logger.error("A listener of the bus failed", { error }));
      }
    }
  }
}
