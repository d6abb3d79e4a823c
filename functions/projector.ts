import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { createProjector } from "../lib/runtimes/handlers.ts";

export const handler = lambdaHandler(createProjector);
