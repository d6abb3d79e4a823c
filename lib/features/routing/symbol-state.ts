import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { EngineState } from "../../engine/index.ts";
import { readEngineState } from "../market-data/queries/read-engine-state.ts";

/** A linked symbol's state, without its orders. Linking gave it a journal, so its listing is not needed. */
export async function readSymbolState(services: Services, symbol: string): Promise<EngineState["market"]> {
  return (await readEngineState(services, symbol, {}, await venueNow(services))).market;
}
