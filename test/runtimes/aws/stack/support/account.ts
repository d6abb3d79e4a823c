import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { CreateTableCommand } from "@aws-sdk/client-dynamodb";
import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import { startDynamo } from "../../../../support/dynamo.ts";
import { allows, permissionsOf } from "./iam.ts";
import { startFunction } from "./lambda.ts";
import { arnOf, REGION } from "./template.ts";

export const OPERATOR_KEY = "TheSecretThatSecretsManagerGenerated";

/**
 * Deploys a synthesized stack on loopback: its tables on dynalite, its queues on fauxqs, its functions in threads.
 * All their calls pass one proxy, which records each in `calls` and refuses what the caller's policy does not allow.
 */
export async function deploy({ all, functions }) {
  const store = await startDynamo();
  const queueApp = buildApp({ logger: false });
  const endpoints = { dynamodb: store.endpoint, sqs: await queueApp.listen({ port: 0, host: "127.0.0.1" }) };
  const credentials = { accessKeyId: "test", secretAccessKey: "test" };
  const sqs = new SQSClient({ endpoint: endpoints.sqs, region: REGION, credentials, useQueueUrlAsEndpoint: false });
  const account = { store, calls: [], busEvents: [], posts: [], outcomes: [], gone: new Set(), failures: [] };
  const written = [];
  let outcomeAttempts = 0;
  const queueUrls = new Map();

  function permit(id, needed) {
    const { name, statements } = functions.find((fn) => fn.id === id);
    const calls = needed.map((call) => ({ name, ...call, allowed: allows(statements, call) }));
    account.calls.push(...calls);
    return calls.every(({ allowed }) => allowed);
  }

  async function answer(request, body) {
    // S3 fails once, as it may.
    if (request.url === "/outcome" && outcomeAttempts++ === 0) return [503, {}];
    if (request.url === "/outcome") return account.outcomes.push(JSON.parse(body)) && [200, {}];
    const { caller, service, needed } = permissionsOf(request, body);
    if (!permit(caller, needed)) return [403, { __type: "AccessDeniedException", message: needed[0].action }];
    if (service === "secretsmanager") return [200, { SecretString: OPERATOR_KEY }];
    if (service === "events") return account.busEvents.push(...JSON.parse(body).Entries) && [200, {}];
    if (service === "execute-api") {
      const connectionId = request.url.split("/").at(-1);
      if (account.gone.has(connectionId)) return [410, { __type: "GoneException" }];
      if (request.method === "POST") account.posts.push({ connectionId, ...JSON.parse(body) });
      return [200, {}];
    }
    const { host: _host, connection: _connection, "content-length": _length, ...headers } = request.headers;
    const input = { ...JSON.parse(body), QueueUrl: queueUrls.get(needed[0].resource) };
    const response = await fetch(endpoints[service], { method: "POST", headers, body: JSON.stringify(input) });
    if (response.ok && needed[0].action === "dynamodb:PutItem") written.push(input);
    return [response.status, await response.json()];
  }

  const proxy = createServer(async (request, response) => {
    const [status, body] = await answer(request, await text(request));
    response.writeHead(status, { "content-type": "application/x-amz-json-1.0" }).end(JSON.stringify(body));
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  account.endpoint = `http://127.0.0.1:${proxy.address().port}`;

  for (const { id, properties } of all("AWS::DynamoDB::Table")) {
    const { AttributeDefinitions, KeySchema, BillingMode } = properties;
    await store.client.send(new CreateTableCommand({ TableName: id, AttributeDefinitions, KeySchema, BillingMode }));
  }
  for (const { id, properties } of all("AWS::SQS::Queue")) {
    const { QueueName = id, FifoQueue, VisibilityTimeout } = properties;
    const Attributes = { VisibilityTimeout: String(VisibilityTimeout), ...(FifoQueue && { FifoQueue: "true" }) };
    queueUrls.set(
      arnOf("sqs", QueueName),
      (await sqs.send(new CreateQueueCommand({ QueueName, Attributes }))).QueueUrl,
    );
  }
  const lambdas = new Map(functions.map((fn) => [fn.id, startFunction(fn, account.endpoint)]));
  account.invoke = (id, event) => lambdas.get(id).invoke(event);
  account.log = () => Array.from(lambdas.values(), ({ log }) => log).join("");

  async function deliver(id, Records) {
    if (Records.length > 0) account.failures.push(...(await account.invoke(id, { Records })).batchItemFailures);
  }

  function queuePoller({ FunctionName, EventSourceArn: resource, BatchSize }) {
    const actions = ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes"];
    permit(
      FunctionName,
      actions.map((action) => ({ action, resource })),
    );
    const QueueUrl = queueUrls.get(resource);
    return async () => {
      const input = { QueueUrl, MaxNumberOfMessages: BatchSize, MessageSystemAttributeNames: ["All"] };
      const { Messages = [] } = await sqs.send(new ReceiveMessageCommand(input));
      await deliver(
        FunctionName,
        Messages.map((each) => ({ messageId: each.MessageId, body: each.Body, attributes: each.Attributes })),
      );
      for (const { ReceiptHandle } of Messages) await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    };
  }

  function streamPoller({ FunctionName, EventSourceArn: resource, FilterCriteria }) {
    const actions = ["dynamodb:DescribeStream", "dynamodb:GetRecords", "dynamodb:GetShardIterator"];
    permit(
      FunctionName,
      actions.map((action) => ({ action, resource })),
    );
    const [{ prefix }] = JSON.parse(FilterCriteria.Filters[0].Pattern).dynamodb.Keys.sk.S;
    let position = 0;
    return () => {
      const newItems = written.slice(position);
      position = written.length;
      const records = newItems
        .filter(({ TableName, Item }) => resource.includes(`/${TableName}/`) && Item.sk.S.startsWith(prefix))
        .map(({ Item: { pk, sk } }) => ({ dynamodb: { Keys: { pk, sk }, SequenceNumber: sk.S } }));
      return deliver(FunctionName, records);
    };
  }

  let running = true;
  const pollers = all("AWS::Lambda::EventSourceMapping").map(async ({ properties }) => {
    const poll = (queueUrls.has(properties.EventSourceArn) ? queuePoller : streamPoller)(properties);
    for (; running; await sleep(40)) await poll().catch((error) => account.failures.push(error));
  });
  account.stop = async () => {
    running = false;
    await Promise.all(pollers);
    await Promise.all(Array.from(lambdas.values(), (lambda) => lambda.stop()));
    proxy.close();
    await Promise.all([queueApp.close(), store.stop()]);
  };
  return account;
}
