import { deployVenue, type SetupEvent } from "../lib/venue/deployment.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";
import type { Handler, Services } from "../lib/venue/services.ts";

export function createHandler(services: Services): Handler<SetupEvent, void> {
  return (event) => deployVenue(services, event);
}

export const handler = lambdaHandler(createHandler);
