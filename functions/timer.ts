import { queueHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { createTimer } from "../lib/runtimes/handlers.ts";

export const handler = queueHandler(createTimer);
