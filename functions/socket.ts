import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { createSocket } from "../lib/runtimes/handlers.ts";

export const handler = lambdaHandler(createSocket);
