import { createHandler } from "../lib/handlers/router.ts";
import { queueHandler } from "../lib/venue/handler.ts";

export const handler = queueHandler(createHandler);
