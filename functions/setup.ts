import type { Handler, Services } from "../lib/core/services.ts";
import { deployVenue, type SetupEvent } from "../lib/runtimes/aws/deployment.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export function createHandler(services: Services): Handler<SetupEvent, void> {
  return (event) => deployVenue(services, event);
}

export const handler = lambdaHandler(createHandler);
