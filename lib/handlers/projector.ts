import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { consumeStream } from "../core/projections/consumer.ts";
import { projector } from "../core/projections/projector.ts";
import type { Handler, Services } from "../core/services.ts";

export function createHandler(services: Services): Handler<DynamoDBStreamEvent, DynamoDBBatchResponse> {
  return (event) => consumeStream(services, projector, event);
}
