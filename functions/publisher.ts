import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { createPublisher } from "../lib/runtimes/handlers.ts";

export const handler = lambdaHandler((services) => createPublisher(services, { freezes: true }));
