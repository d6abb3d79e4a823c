import { z } from "zod";
import type { Paged } from "../../../core/http/paging.ts";
import type { Services } from "../../../core/services.ts";
import { type ExecutionRecord, type ExecutionView, executionView } from "../views/execution.ts";
import { executionSuffix, ORDER_PREFIXES } from "../views/rows.ts";
import { type MemberQuery, readMemberPage } from "./member-pages.ts";

/** By symbol, and then oldest first. */
export function readExecutions(services: Services, query: MemberQuery): Promise<Paged<ExecutionView>> {
  return readMemberPage(services, query, {
    positionSchema: z.string().regex(/^\d{16}[bs]$/),
    positionOf: ({ tradeId, side }: ExecutionRecord) => executionSuffix(tradeId, side),
    scan: (tree, after) => tree.scan<ExecutionRecord>(ORDER_PREFIXES.executions(query.mpid), after),
    view: executionView,
  });
}
