import type { Services } from "../services.ts";
import type { EventBatch } from "./cursor.ts";
import type { HistoryView } from "./history.ts";

/** What a feature derives from the journal. After a crash, each hook gets the same events again. */
export interface ProjectionHooks {
  /** Its rows in each symbol's history. */
  readonly history?: HistoryView;
  /** Stores its other views of these events, in the projector and in a rebuild. */
  project?(services: Services, symbol: string, batch: EventBatch): Promise<void>;
  /** Acts on new events. A rebuild leaves out those that the projector has already seen. */
  react?(services: Services, symbol: string, batch: EventBatch): Promise<void>;
  /** Runs only in a rebuild, to store the views that the feature does not write in `project`. */
  reproject?(services: Services, symbol: string, batch: EventBatch): Promise<void>;
  afterRebuild?(services: Services, symbol: string): Promise<void>;
}
