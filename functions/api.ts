import { apiHandler } from "../lib/api/handler.ts";
import type { HttpEvent } from "../lib/api/request.ts";
import { lambdaHandler } from "../lib/venue/handler.ts";
import { fitToLambda } from "../lib/venue/large-reply.ts";

export const handler = lambdaHandler((services) => {
  const answer = apiHandler(services);
  return async (event: HttpEvent) => fitToLambda(event, await answer(event));
});
