import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import { afterAll, expect, it, onTestFinished, vi } from "vitest";
import { handler } from "../../../functions/matcher.ts";
import { awaitAnswer, submit } from "../../../lib/core/queue/requests.ts";
import { queueHandler } from "../../../lib/runtimes/aws/lambda-handler.ts";
import { awsServices } from "../../../lib/runtimes/aws/services.ts";
import { ownQueueSuffix } from "../../../lib/runtimes/resources.ts";
import { startDynamo } from "../../support/dynamo.ts";
import { LISTING, order } from "../../support/pipeline.ts";

const store = await startDynamo();
const app = buildApp({ logger: false });
const endpoint = await app.listen({ port: 0, host: "127.0.0.1" });
const stub = (variables) => {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
};
stub({ AWS_REGION: "us-east-1", AWS_ACCESS_KEY_ID: "test", AWS_SECRET_ACCESS_KEY: "test", AWS_PROFILE: undefined });
stub({ AWS_ENDPOINT_URL_SQS: endpoint, AWS_ENDPOINT_URL_DYNAMODB: store.endpoint, POWERTOOLS_LOG_LEVEL: "SILENT" });

const sqs = new SQSClient({ endpoint, useQueueUrlAsEndpoint: false });
async function createQueue(QueueName) {
  const Attributes = QueueName.endsWith(".fifo") ? { FifoQueue: "true" } : {};
  return (await sqs.send(new CreateQueueCommand({ QueueName, Attributes }))).QueueUrl;
}
const own = await createQueue(`venue-${ownQueueSuffix("BRK.B")}`);
const shared = await createQueue("shared.fifo");
const wakeUps = await createQueue("wake-ups");
stub({ OWN_QUEUE_URL_PREFIX: own.replace(ownQueueSuffix("BRK.B"), ""), OWN_QUEUE_SYMBOLS: "AAPL,BRK.B" });
stub({ SHARED_QUEUE_URL: shared, WAKE_UP_QUEUE_URL: wakeUps, JOURNAL_TABLE: store.tables.journal });

afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all([app.close(), store.stop()]);
});

async function receive(QueueUrl) {
  const input = { QueueUrl, MaxNumberOfMessages: 10, MessageSystemAttributeNames: ["All"] };
  return (await sqs.send(new ReceiveMessageCommand(input))).Messages ?? [];
}

/** Does as Lambda's poller, with the deployed entry point. */
async function drain(QueueUrl) {
  for (let messages = await receive(QueueUrl); messages.length > 0; messages = await receive(QueueUrl)) {
    const Records = messages.map((each) => ({
      messageId: each.MessageId,
      body: each.Body,
      attributes: each.Attributes,
    }));
    const context = { functionName: "matcher", getRemainingTimeInMillis: () => 60_000 };
    expect(await handler({ Records }, context)).toEqual({ batchItemFailures: [] });
    for (const { ReceiptHandle } of messages) await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
  }
}

it.each([
  ["BRK.B", "its own queue", own],
  ["ABR$D", "the shared queue", shared],
])("carries the commands of %s through %s, in order", async (symbol, _, queue) => {
  const services = awsServices();
  const ids = ["\uffff é", ...Array.from({ length: 2_000 }, (_, index) => `o${index}`)];
  const request = { symbol, requestId: "r", listing: LISTING, commands: ids.map((id) => order(id, "buy")) };
  const receipts = [await submit(services, request), await submit(services, request)];
  await drain(queue);
  const [first, second] = await Promise.all(receipts.map((receipt) => awaitAnswer(services, receipt, 0)));
  expect(first.results.map(([event]) => event.clientOrderId)).toEqual(ids);
  expect(second).toEqual({ ...first, repeated: true });
  const woken = (await receive(wakeUps)).map((message) => JSON.parse(message.Body).symbol);
  expect(new Set(woken)).toEqual(new Set([symbol]));
});

it("holds a wake-up back for its delay", async () => {
  await awsServices().wakeUp("later", 900);
  expect(await receive(wakeUps)).toEqual([]);
});

it("has a returned message back in seconds, not after the queue's visibility timeout", async () => {
  const QueueUrl = await createQueue("failing.fifo");
  await awsServices({ SHARED_QUEUE_URL: QueueUrl }).enqueue({ symbol: "ACME", deduplicationId: "1", body: "first" });
  const [{ MessageId: messageId, ReceiptHandle: receiptHandle, Attributes: attributes }] = await receive(QueueUrl);
  const eventSourceARN = "arn:aws:sqs:us-east-1:000000000000:failing.fifo";
  const response = { batchItemFailures: [{ itemIdentifier: messageId }] };
  const failing = queueHandler(() => async () => response);
  const Records = [{ messageId, receiptHandle, attributes, eventSourceARN }];
  expect(await failing({ Records }, { getRemainingTimeInMillis: () => 60_000 })).toEqual(response);
  await vi.waitFor(async () => expect(await receive(QueueUrl)).toMatchObject([{ Body: "first" }]), 15_000);
});

/** An EventBridge that fails the entries which `refuses` picks, in a call that itself succeeds. */
async function busThat(refuses) {
  const taken = [];
  const server = createServer(async (request, response) => {
    const Entries = (await json(request)).Entries.map(({ Detail }) => {
      const { id } = JSON.parse(Detail);
      return refuses(id) ? { ErrorCode: "ThrottlingException" } : { EventId: String(taken.push(id)) };
    });
    response.end(JSON.stringify({ Entries, FailedEntryCount: Entries.filter(({ ErrorCode }) => ErrorCode).length }));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  stub({ AWS_ENDPOINT_URL_EVENTBRIDGE: `http://127.0.0.1:${server.address().port}` });
  const { putEvents } = awsServices({ EVENT_BUS_NAME: "bus" });
  return { taken, put: (ids) => putEvents(ids.map((id) => ({ detailType: "trade", detail: { id } }))) };
}

it("sends the bus again only the events that it failed", async () => {
  const failsOnce = new Set([2, 11]);
  const bus = await busThat((id) => failsOnce.delete(id));
  await bus.put([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  expect(bus.taken).toEqual([1, 3, 4, 5, 6, 7, 8, 9, 10, 2, 12, 11]);
});

it("names the cause when the bus keeps failing an event", async () => {
  const bus = await busThat((id) => id === 2);
  await expect(bus.put([1, 2])).rejects.toThrow("EventBridge refused 1 of 2 events: ThrottlingException");
  expect(bus.taken).toEqual([1]);
});

it("names a variable that is missing", async () => {
  await expect(awsServices({}).wakeUp("now", 0)).rejects.toThrow("WAKE_UP_QUEUE_URL is not set");
});
