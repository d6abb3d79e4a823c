import { createHandler } from "../lib/handlers/publisher.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";

export const handler = lambdaHandler((services) => createHandler(services, { freezes: true }));
