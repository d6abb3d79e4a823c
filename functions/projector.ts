import { createHandler } from "../lib/handlers/projector.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";

export const handler = lambdaHandler(createHandler);
