import type { HttpEvent } from "../lib/core/http/request.ts";
import { lambdaHandler } from "../lib/runtimes/aws/lambda-handler.ts";
import { fitToLambda } from "../lib/runtimes/aws/large-reply.ts";
import { createApi } from "../lib/runtimes/handlers.ts";

export const handler = lambdaHandler((services) => {
  const answer = createApi(services);
  return async (event: HttpEvent) => fitToLambda(event, await answer(event));
});
