import { createHandler } from "../lib/handlers/session.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";

export const handler = lambdaHandler(createHandler);
