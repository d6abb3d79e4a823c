import { createHandler } from "../lib/handlers/timer.ts";
import { queueHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = queueHandler(createHandler);
