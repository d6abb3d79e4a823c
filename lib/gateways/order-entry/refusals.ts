// The reasons for which the gateway itself refuses a request or cancels an order.

import type { ProblemDocument } from "../../client/index.ts";
import type { Cause } from "./events.ts";

function gatewayCause(reason: string, message: string): Cause {
  return { reason, rule: null, message };
}

export const DUPLICATE_ID = gatewayCause("duplicateId", "the id has been used before");
export const UNKNOWN_ORDER = gatewayCause("unknownOrder", "the session has no order with this id");
export const TOO_LATE = gatewayCause("tooLate", "the order has no open shares");
export const STALE_ID = gatewayCause("staleId", "this is not the order's latest id");
export const ALREADY_PENDING = gatewayCause("alreadyPending", "an earlier request for the order still waits");
export const NOTHING_TO_CANCEL = gatewayCause("nothingToCancel", "the order is no larger than the intended size");
export const INVALID_REPLACE = gatewayCause(
  "invalidReplace",
  "a replace cannot change the symbol, or turn a buy and a sell",
);
export const SURVIVES_DISCONNECT = gatewayCause("spared", "the order outlasts its connection");
export const NO_EFFECT = gatewayCause("noEffect", "the venue took the request, and changed nothing");
export const EXPIRED = gatewayCause("expired", "the request did not reach the venue within a day");

export const DISCONNECTED: Cause = {
  reason: "disconnected",
  rule: "IM-6200-1(c)",
  message: "cancelled, as the session's connection was lost",
};

export function causeOfProblem({ reason, rule = null, detail }: ProblemDocument): Cause {
  return { reason, rule, message: detail };
}

export function causeOfReport({ reason, rule, message }: Cause): Cause {
  return { reason, rule, message };
}
