import { createHandler } from "../lib/core/streaming/socket-handler.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";

export const handler = lambdaHandler(createHandler);
