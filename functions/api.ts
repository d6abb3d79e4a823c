import { apiHandler } from "../lib/core/http/handler.ts";
import type { HttpEvent } from "../lib/core/http/request.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { fitToLambda } from "../lib/runtimes/aws/large-reply.ts";

export const handler = lambdaHandler((services) => {
  const answer = apiHandler(services);
  return async (event: HttpEvent) => fitToLambda(event, await answer(event));
});
