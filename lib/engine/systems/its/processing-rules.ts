import { SECOND } from "../../time.ts";
import type { Price } from "../../units.ts";
import { restoreDelivered } from "../montage/obligations.ts";
import { PROCESSING_2003, type ProcessingRules } from "../supermontage/processing-rules.ts";
import { tickTestRefusal } from "./tick-test.ts";

/** Rule 4710(b)(1)(C)(v) for a market maker that takes delivery, and 4710(b)(1)(B)(ii)(c) for commitments. */
export const ITS_PROCESSING: ProcessingRules = {
  ...PROCESSING_2003,
  answerWithin: 5 * SECOND,
  hasBreakPrice: ({ notes }) => !notes.isCommitment,
  executionRefusal: tickTestRefusal,
  onDeliveryEnded: (market, { mpid, sign, limit }) => restoreDelivered(market, mpid, sign, limit as Price),
};
