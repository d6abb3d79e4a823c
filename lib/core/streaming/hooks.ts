import type { EngineEvent } from "../../engine/events.ts";
import type { Services } from "../services.ts";

/** What a feature adds to the publisher and to the WebSocket. */
export interface StreamHooks {
  /** Receives a symbol's events once they are durable, before any subscriber. After a crash it receives them again. */
  beforePublish?(services: Services, symbol: string, events: readonly EngineEvent[]): Promise<void>;
  /** Whether the member `reader` may have a drop copy of the reports of `mpid`. */
  grantsDropCopy?(services: Services, reader: string, mpid: string): Promise<boolean>;
}

/** `reader` is a key's MPID. It is null for the operator, who may have any member's. */
export async function maySeeDropCopy(
  services: Services,
  features: readonly StreamHooks[],
  reader: string | null,
  mpid: string,
): Promise<boolean> {
  if (reader === null) return true;
  for (const feature of features) if (await feature.grantsDropCopy?.(services, reader, mpid)) return true;
  return false;
}
