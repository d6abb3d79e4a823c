import { setTimeout as sleep } from "node:timers/promises";
import {
  ApiGatewayManagementApiClient,
  DeleteConnectionCommand,
  PostToConnectionCommand,
} from "@aws-sdk/client-apigatewaymanagementapi";
import { DynamoDBClient } from "@aws-sdk/client-dynamodb";
import { EventBridgeClient, PutEventsCommand, type PutEventsRequestEntry } from "@aws-sdk/client-eventbridge";
import { SendMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { chunksOf } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import type { TableName } from "../../core/store/tables.ts";
import { ENVIRONMENT, EVENT_SOURCE, ownQueueSuffix } from "../resources.ts";
import { DynamoStore } from "./dynamo-store.ts";
import { succeeds } from "./sdk-errors.ts";
import { telemetry } from "./telemetry.ts";

type Environment = Readonly<Record<string, string | undefined>>;

const MAX_BUS_EVENTS_A_CALL = 10;
const MAX_BUS_ATTEMPTS = 4;

/** With the SDK's 50, frames would wait for each other, and subscribers be dropped as slow. Lambda allows 1,024 files. */
const MAX_POSTS_AT_ONCE = 500;

/** Without a timeout, one dead connection would hold a symbol until its function is stopped. */
const CLIENT_OPTIONS = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 3_000, requestTimeout: 10_000, throwOnRequestTimeout: true },
};

/** The services of a deployed function. A variable is needed only by the functions that use what it names. */
export function awsServices(environment: Environment = process.env): Services {
  const { logger, count } = telemetry();
  const tableName = (table: TableName) => required(environment, ENVIRONMENT.tables[table]);
  return {
    store: new DynamoStore(new DynamoDBClient(CLIENT_OPTIONS), tableName, sleep),
    ...queues(environment),
    ...bus(environment),
    ...sockets(environment),
    epochMillis: () => Date.now(),
    sleep: (millis) => sleep(millis),
    nextWrite: (_symbol, millis) => sleep(millis),
    logger,
    count,
  };
}

export function newSqsClient(): SQSClient {
  return new SQSClient({ ...CLIENT_OPTIONS, useQueueUrlAsEndpoint: false });
}

function queues(environment: Environment): Pick<Services, "enqueue" | "wakeUp" | "queueOutbound"> {
  const sqs = onFirstUse(newSqsClient);
  const withOwnQueue = new Set(environment[ENVIRONMENT.ownQueueSymbols]?.split(","));
  const delayedTo = (variable: string) => async (MessageBody: string, DelaySeconds: number) => {
    await sqs().send(new SendMessageCommand({ QueueUrl: required(environment, variable), MessageBody, DelaySeconds }));
  };
  return {
    async enqueue({ symbol, deduplicationId, body }) {
      const QueueUrl = withOwnQueue.has(symbol)
        ? required(environment, ENVIRONMENT.ownQueueUrlPrefix) + ownQueueSuffix(symbol)
        : required(environment, ENVIRONMENT.sharedQueueUrl);
      const message = { MessageGroupId: symbol, MessageDeduplicationId: deduplicationId, MessageBody: body };
      await sqs().send(new SendMessageCommand({ QueueUrl, ...message }));
    },
    wakeUp: delayedTo(ENVIRONMENT.wakeUpQueueUrl),
    queueOutbound: delayedTo(ENVIRONMENT.routerQueueUrl),
  };
}

function bus(environment: Environment): Pick<Services, "putEvents"> {
  const eventBridge = onFirstUse(() => new EventBridgeClient(CLIENT_OPTIONS));
  return {
    async putEvents(events) {
      const entries = events.map(({ detailType, detail }) => ({
        EventBusName: required(environment, ENVIRONMENT.eventBusName),
        Source: EVENT_SOURCE,
        DetailType: detailType,
        Detail: JSON.stringify(detail),
      }));
      for (const batch of chunksOf(entries, MAX_BUS_EVENTS_A_CALL)) await putEntries(eventBridge(), batch);
    },
  };
}

/** A call succeeds though some of its entries fail, and the SDK does not retry those. Only they are sent again. */
async function putEntries(eventBridge: EventBridgeClient, batch: PutEventsRequestEntry[]): Promise<void> {
  let Entries = batch;
  for (let attempt = 1; ; attempt++) {
    const { FailedEntryCount, Entries: results = [] } = await eventBridge.send(new PutEventsCommand({ Entries }));
    if (!FailedEntryCount) return;
    if (attempt === MAX_BUS_ATTEMPTS) {
      const code = results.find(({ ErrorCode }) => ErrorCode)?.ErrorCode;
      throw new Error(`EventBridge refused ${FailedEntryCount} of ${batch.length} events: ${code}`);
    }
    Entries = Entries.filter((_, index) => results[index]?.EventId === undefined);
    await sleep(25 * 2 ** attempt);
  }
}

function sockets(environment: Environment): Pick<Services, "post" | "disconnect"> {
  const gateway = onFirstUse(() => {
    const endpoint = required(environment, ENVIRONMENT.socketEndpoint);
    const requestHandler = { ...CLIENT_OPTIONS.requestHandler, httpsAgent: { maxSockets: MAX_POSTS_AT_ONCE } };
    return new ApiGatewayManagementApiClient({ ...CLIENT_OPTIONS, requestHandler, endpoint });
  });
  return {
    post: (ConnectionId, Data) => reached(gateway().send(new PostToConnectionCommand({ ConnectionId, Data }))),
    async disconnect(ConnectionId) {
      await reached(gateway().send(new DeleteConnectionCommand({ ConnectionId })));
    },
  };
}

function reached(call: Promise<unknown>): Promise<boolean> {
  return succeeds(call, "GoneException");
}

function required(environment: Environment, variable: string): string {
  const value = environment[variable];
  if (!value) throw new Error(`The environment variable ${variable} is not set`);
  return value;
}

function onFirstUse<T>(create: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= create());
}
