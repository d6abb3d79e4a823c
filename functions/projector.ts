import { createHandler } from "../lib/handlers/projector.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = lambdaHandler(createHandler);
