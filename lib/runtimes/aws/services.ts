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

const MAX_BUS_EVENTS_PER_CALL = 10;
const MAX_BUS_ATTEMPTS = 4;

/** The SDK's default of 50 would queue frames, and subscribers would be dropped as slow. Lambda allows 1,024 files. */
const MAX_CONCURRENT_POSTS = 500;

/** Without a timeout, one dead connection would hold a symbol until its function is stopped. */
const CLIENT_OPTIONS = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 3_000, requestTimeout: 10_000, throwOnRequestTimeout: true },
};

/** The services of a deployed function. A variable is needed only by the functions that use what it names. */
export function awsServices(environment: Environment = process.env): Services {
  const { logger, count } = telemetry();
  const tableName = (table: TableName) => requireVariable(environment, ENVIRONMENT.tables[table]);
  return {
    store: new DynamoStore(new DynamoDBClient(CLIENT_OPTIONS), tableName, sleep),
    ...queueServices(environment),
    ...busServices(environment),
    ...socketServices(environment),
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

function queueServices(environment: Environment): Pick<Services, "enqueue" | "wakeUp" | "queueOutbound"> {
  const sqs = lazy(newSqsClient);
  const withOwnQueue = new Set(environment[ENVIRONMENT.ownQueueSymbols]?.split(","));
  const delayedSender = (variable: string) => async (MessageBody: string, DelaySeconds: number) => {
    await sqs().send(
      new SendMessageCommand({ QueueUrl: requireVariable(environment, variable), MessageBody, DelaySeconds }),
    );
  };
  return {
    async enqueue({ symbol, deduplicationId, body }) {
      const QueueUrl = withOwnQueue.has(symbol)
        ? requireVariable(environment, ENVIRONMENT.ownQueueUrlPrefix) + ownQueueSuffix(symbol)
        : requireVariable(environment, ENVIRONMENT.sharedQueueUrl);
      const message = { MessageGroupId: symbol, MessageDeduplicationId: deduplicationId, MessageBody: body };
      await sqs().send(new SendMessageCommand({ QueueUrl, ...message }));
    },
    wakeUp: delayedSender(ENVIRONMENT.wakeUpQueueUrl),
    queueOutbound: delayedSender(ENVIRONMENT.routerQueueUrl),
  };
}

function busServices(environment: Environment): Pick<Services, "putEvents"> {
  const eventBridge = lazy(() => new EventBridgeClient(CLIENT_OPTIONS));
  return {
    async putEvents(events) {
      const entries = events.map(({ detailType, detail }) => ({
        EventBusName: requireVariable(environment, ENVIRONMENT.eventBusName),
        Source: EVENT_SOURCE,
        DetailType: detailType,
        Detail: JSON.stringify(detail),
      }));
      for (const batch of chunksOf(entries, MAX_BUS_EVENTS_PER_CALL)) await putEntries(eventBridge(), batch);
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

function socketServices(environment: Environment): Pick<Services, "post" | "disconnect"> {
  const apiGateway = lazy(() => {
    const endpoint = requireVariable(environment, ENVIRONMENT.socketEndpoint);
    const requestHandler = { ...CLIENT_OPTIONS.requestHandler, httpsAgent: { maxSockets: MAX_CONCURRENT_POSTS } };
    return new ApiGatewayManagementApiClient({ ...CLIENT_OPTIONS, requestHandler, endpoint });
  });
  return {
    post: (ConnectionId, Data) => wasConnected(apiGateway().send(new PostToConnectionCommand({ ConnectionId, Data }))),
    async disconnect(ConnectionId) {
      await wasConnected(apiGateway().send(new DeleteConnectionCommand({ ConnectionId })));
    },
  };
}

function wasConnected(call: Promise<unknown>): Promise<boolean> {
  return succeeds(call, "GoneException");
}

function requireVariable(environment: Environment, variable: string): string {
  const value = environment[variable];
  if (!value) throw new Error(`The environment variable ${variable} is not set`);
  return value;
}

function lazy<T>(create: () => T): () => T {
  let instance: T | undefined;
  return () => (instance ??= create());
}
