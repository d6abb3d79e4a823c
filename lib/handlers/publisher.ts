import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { consumeStream } from "../core/projections/consumer.ts";
import type { Handler, Services } from "../core/services.ts";
import { Publisher } from "../core/streaming/publisher.ts";

/** `freezes`: the process stands still between batches, so no frame may be left waiting. */
export function createHandler(
  services: Services,
  { freezes = false } = {},
): Handler<DynamoDBStreamEvent, DynamoDBBatchResponse> {
  const publisher = new Publisher(services);
  return async (event) => {
    const response = await consumeStream(services, publisher, event);
    await Promise.all([publisher.bus.relay(), freezes && publisher.delivery.finish()]);
    return response;
  };
}
