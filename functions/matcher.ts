import { createHandler } from "../lib/handlers/matcher.ts";
import { queueHandler } from "../lib/venue/handler.ts";

export const handler = queueHandler(createHandler);
