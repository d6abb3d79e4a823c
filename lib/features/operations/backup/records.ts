import type { Services } from "../../../core/services.ts";
import { Table } from "../../../core/store/table.ts";
import type { RecordItem } from "./parts.ts";

/** The key of a marker that is in the venue's table from a restore's first write until its last. */
export const UNFINISHED_RESTORE = { pk: "restore", sk: "unfinished" };

/** The whole of the venue's table, so that no new kind of record can be left out of a backup. */
export function scanRecords(services: Services): AsyncIterable<RecordItem> {
  return new Table<RecordItem>(services, "venue").scan();
}
