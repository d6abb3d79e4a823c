import { createHandler } from "../lib/handlers/session.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = lambdaHandler(createHandler);
