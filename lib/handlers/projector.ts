import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { consumeStream } from "../stream/consumer.ts";
import type { Handler, Services } from "../venue/services.ts";
import { projector } from "../views/projector.ts";

export function createHandler(services: Services): Handler<DynamoDBStreamEvent, DynamoDBBatchResponse> {
  return (event) => consumeStream(services, projector, event);
}
