import { createHandler } from "../lib/handlers/publisher.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = lambdaHandler((services) => createHandler(services, { freezes: true }));
