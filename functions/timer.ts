import { createHandler } from "../lib/handlers/timer.ts";
import { queueHandler } from "../lib/venue/handler.ts";

export const handler = queueHandler(createHandler);
