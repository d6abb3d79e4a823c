import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { CreateTableCommand, DynamoDBClient, waitUntilTableExists } from "@aws-sdk/client-dynamodb";
import dynalite from "dynalite";
import { TABLES } from "../../lib/core/store/tables.ts";
import { DynamoStore } from "../../lib/runtimes/aws/dynamo-store.ts";

/** The venue's tables on dynalite, on loopback, and the `store` that reaches them through the AWS SDK. */
export async function startDynamo() {
  const server = dynalite({ createTableMs: 0 }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const credentials = { accessKeyId: "test", secretAccessKey: "test" };
  const client = new DynamoDBClient({ endpoint, region: "us-east-1", credentials });
  const tables = Object.fromEntries(Object.keys(TABLES).map((table) => [table, `test-${table}`]));
  await Promise.all(Object.values(tables).map((name) => createTable(client, name)));
  const store = new DynamoStore(
    client,
    (table) => tables[table],
    () => sleep(1),
  );
  async function stop() {
    client.destroy();
    await new Promise((resolve) => server.close(resolve));
  }
  return { endpoint, client, tables, store, stop };
}

async function createTable(client, TableName) {
  const AttributeDefinitions = ["pk", "sk"].map((AttributeName) => ({ AttributeName, AttributeType: "S" }));
  const KeySchema = [
    { AttributeName: "pk", KeyType: "HASH" },
    { AttributeName: "sk", KeyType: "RANGE" },
  ];
  await client.send(
    new CreateTableCommand({ TableName, AttributeDefinitions, KeySchema, BillingMode: "PAY_PER_REQUEST" }),
  );
  await waitUntilTableExists({ client, minDelay: 0.01, maxDelay: 0.05, maxWaitTime: 30 }, { TableName });
}
