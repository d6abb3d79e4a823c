import middy from "@middy/core";
import type { Context, SQSBatchResponse, SQSEvent } from "aws-lambda";
import type { Handler, Services } from "../../core/services.ts";
import { shortenRedeliveryDelay } from "./redelivery.ts";
import { awsServices, newSqsClient } from "./services.ts";
import { telemetry } from "./telemetry.ts";

/**
 * A function's entry point in Lambda: `export const handler = lambdaHandler(createHandler)`. It reads the environment
 * at the first call, so importing it needs none. Events are never logged, as they may hold keys.
 */
export function lambdaHandler<Event, Result>(
  createHandler: (services: Services) => Handler<Event, Result>,
): (event: Event, context: Context) => Promise<Result> {
  let handle: Handler<Event, Result> | undefined;
  return middy<Event, Result>({ timeoutEarlyInMillis: 0 })
    .before(({ context }) => telemetry().logger.addContext(context))
    .after(() => telemetry().flush())
    .onError(({ error }) => {
      telemetry().logger.error("The function failed", { error });
      telemetry().flush();
    })
    .handler((event: Event) => {
      handle ??= createHandler(awsServices());
      return handle(event);
    });
}

/** The entry point of a function that reads a queue. The messages that it fails are delivered again in seconds. */
export function queueHandler(
  createHandler: (services: Services) => Handler<SQSEvent, SQSBatchResponse>,
): (event: SQSEvent, context: Context) => Promise<SQSBatchResponse> {
  return lambdaHandler((services) => {
    const handle = createHandler(services);
    const sqs = newSqsClient();
    return async (event: SQSEvent) => {
      const response = await handle(event);
      await shortenRedeliveryDelay(sqs, event, response).catch((error) =>
        services.logger.warn("Returned messages wait for their queue's visibility timeout", { error }),
      );
      return response;
    };
  });
}
