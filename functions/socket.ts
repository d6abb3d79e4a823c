import { createHandler } from "../lib/handlers/socket.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";

export const handler = lambdaHandler(createHandler);
