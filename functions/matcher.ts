import { matcherHandler } from "../lib/core/matcher/handler.ts";
import { queueHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = queueHandler(matcherHandler);
