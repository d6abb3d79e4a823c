import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { createSession } from "../lib/runtimes/handlers.ts";

export const handler = lambdaHandler(createSession);
