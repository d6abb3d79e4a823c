import { routerHandler } from "../lib/features/routing/handler.ts";
import { queueHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = queueHandler(routerHandler);
