import type { ApiHooks } from "./http/route.ts";
import type { ProjectionHooks } from "./projections/hooks.ts";
import type { StreamHooks } from "./streaming/hooks.ts";
import type { JobHooks } from "./timers/hooks.ts";

/**
 * Everything that a feature adds to the venue. `features/index.ts` lists the features, and a runtime passes that table
 * to each handler in `core/`. Hooks of one kind are called in the table's order.
 */
export interface Feature extends ApiHooks, ProjectionHooks, StreamHooks, JobHooks {}
