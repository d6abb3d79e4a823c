import {
  type AttributeValue,
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DeleteItemCommand,
  type DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  type QueryCommandInput,
  ScanCommand,
  type ScanCommandOutput,
  type WriteRequest,
} from "@aws-sdk/client-dynamodb";
import { marshall, unmarshall } from "@aws-sdk/util-dynamodb";
import { chunksOf, mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Condition, Key, Store, TablePage, TableQuery } from "../../core/store/store.ts";
import type { TableName } from "../../core/store/tables.ts";
import { succeeds } from "./sdk-errors.ts";

type Attributes = Record<string, AttributeValue>;
type Sleep = (millis: number) => Promise<void>;

const MAX_WRITES_PER_CALL = 25;
const MAX_READS_PER_CALL = 100;
const MAX_CONCURRENT_CALLS = 8;
const MAX_ATTEMPTS = 10;
const MAX_SORT_KEY = "\uffff";

/** The `Store` of a deployed venue. Every read is consistent. */
export class DynamoStore implements Store {
  private readonly client: Pick<DynamoDBClient, "send">;
  private readonly nameOf: (table: TableName) => string;
  private readonly sleep: Sleep;

  constructor(client: DynamoStore["client"], nameOf: DynamoStore["nameOf"], sleep: Sleep) {
    this.client = client;
    this.nameOf = nameOf;
    this.sleep = sleep;
  }

  async get(table: TableName, key: Key): Promise<Key | undefined> {
    const input = { TableName: this.nameOf(table), Key: keyOf(key), ConsistentRead: true };
    const { Item } = await this.client.send(new GetItemCommand(input));
    return Item && itemOf(Item);
  }

  async getAll(table: TableName, keys: readonly Key[]): Promise<Key[]> {
    const name = this.nameOf(table);
    const items: Key[] = [];
    await this.inBatches(name, keys.map(keyOf), MAX_READS_PER_CALL, async (Keys) => {
      const RequestItems = { [name]: { Keys, ConsistentRead: true } };
      const output = await this.client.send(new BatchGetItemCommand({ RequestItems }));
      for (const item of output.Responses?.[name] ?? []) items.push(itemOf(item));
      return output.UnprocessedKeys?.[name]?.Keys;
    });
    return items;
  }

  async page(table: TableName, query: TableQuery): Promise<TablePage<Key>> {
    const page = await this.client.send(new QueryCommand({ TableName: this.nameOf(table), ...queryInput(query) }));
    return { items: (page.Items ?? []).map(itemOf), next: page.LastEvaluatedKey?.sk?.S };
  }

  async *scan(table: TableName): AsyncGenerator<Key> {
    const input = { TableName: this.nameOf(table), ConsistentRead: true };
    let page: ScanCommandOutput | undefined;
    do {
      page = await this.client.send(new ScanCommand({ ...input, ExclusiveStartKey: page?.LastEvaluatedKey }));
      yield* (page.Items ?? []).map(itemOf);
    } while (page.LastEvaluatedKey);
  }

  async *partitions(table: TableName): AsyncGenerator<string> {
    const input = { TableName: this.nameOf(table), ProjectionExpression: "pk", Limit: 1, ConsistentRead: true };
    let start: Attributes | undefined;
    do {
      const page: ScanCommandOutput = await this.client.send(new ScanCommand({ ...input, ExclusiveStartKey: start }));
      const pk = page.Items?.[0]?.pk?.S;
      if (pk !== undefined) yield pk;
      // DynamoDB may give an empty page that is not the last.
      start = pk === undefined ? page.LastEvaluatedKey : keyOf({ pk, sk: MAX_SORT_KEY });
    } while (start);
  }

  async put(table: TableName, item: Key, condition?: Condition): Promise<boolean> {
    const input = { TableName: this.nameOf(table), Item: attributesOf(item), ...conditionInput(condition) };
    return conditionHolds(this.client.send(new PutItemCommand(input)));
  }

  async delete(table: TableName, key: Key, condition?: Condition): Promise<boolean> {
    const input = { TableName: this.nameOf(table), Key: keyOf(key), ...conditionInput(condition) };
    return conditionHolds(this.client.send(new DeleteItemCommand(input)));
  }

  putAll(table: TableName, items: readonly Key[]): Promise<void> {
    const writes = items.map((item) => ({ PutRequest: { Item: attributesOf(item) } }));
    return this.writeAll(this.nameOf(table), writes);
  }

  deleteAll(table: TableName, keys: readonly Key[]): Promise<void> {
    const writes = keys.map((key) => ({ DeleteRequest: { Key: keyOf(key) } }));
    return this.writeAll(this.nameOf(table), writes);
  }

  /** DynamoDB answers a write only once it is durable. */
  async synced(): Promise<void> {}

  private writeAll(name: string, writes: WriteRequest[]): Promise<void> {
    return this.inBatches(name, writes, MAX_WRITES_PER_CALL, async (batch) => {
      const output = await this.client.send(new BatchWriteItemCommand({ RequestItems: { [name]: batch } }));
      return output.UnprocessedItems?.[name];
    });
  }

  /** `send` returns what DynamoDB left unprocessed, which is sent again after a growing pause. */
  private async inBatches<T>(name: string, all: T[], size: number, send: (batch: T[]) => Promise<T[] | undefined>) {
    await mapConcurrently(chunksOf(all, size), MAX_CONCURRENT_CALLS, async (batch) => {
      let unprocessed = await send(batch);
      for (let attempt = 1; unprocessed !== undefined && unprocessed.length > 0; attempt++) {
        if (attempt === MAX_ATTEMPTS) throw new Error(`${name} left ${unprocessed.length} items unprocessed`);
        await this.sleep(Math.min(10 * 2 ** attempt, 1000));
        unprocessed = await send(unprocessed);
      }
    });
  }
}

function keyOf({ pk, sk }: Key): Attributes {
  return { pk: { S: pk }, sk: { S: sk } };
}

function attributesOf(plain: object): Attributes {
  return marshall(plain, { removeUndefinedValues: true });
}

function itemOf(attributes: Attributes): Key {
  return unmarshall(attributes) as Key;
}

function conditionInput(condition: Condition | undefined) {
  if (condition === undefined) return {};
  const names: Record<string, string> = {};
  const values: Record<string, string | number> = {};
  const clauses = condition.map((clause, index) => {
    names[`#a${index}`] = "absent" in clause ? clause.absent : clause.attribute;
    if ("absent" in clause) return `attribute_not_exists(#a${index})`;
    values[`:v${index}`] = "equals" in clause ? clause.equals : clause.below;
    return `#a${index} ${"equals" in clause ? "=" : "<"} :v${index}`;
  });
  return {
    ConditionExpression: clauses.join(" OR "),
    ExpressionAttributeNames: names,
    ExpressionAttributeValues: Object.keys(values).length > 0 ? attributesOf(values) : undefined,
  };
}

function conditionHolds(call: Promise<unknown>): Promise<boolean> {
  return succeeds(call, "ConditionalCheckFailedException");
}

function queryInput({
  pk,
  prefix,
  between,
  after,
  descending,
  limit,
  attributes,
}: TableQuery): Partial<QueryCommandInput> {
  const [range, bounds] = between
    ? [" AND sk BETWEEN :low AND :high", { ":low": between[0], ":high": between[1] }]
    : prefix
      ? [" AND begins_with(sk, :prefix)", { ":prefix": prefix }]
      : ["", {}];
  return {
    KeyConditionExpression: `pk = :pk${range}`,
    ExpressionAttributeValues: attributesOf({ ":pk": pk, ...bounds }),
    ExpressionAttributeNames: attributes && Object.fromEntries(attributes.map((name) => [`#${name}`, name])),
    ProjectionExpression: attributes?.map((name) => `#${name}`).join(", "),
    ExclusiveStartKey: after === undefined ? undefined : keyOf({ pk, sk: after }),
    ScanIndexForward: !descending,
    Limit: limit,
    ConsistentRead: true,
  };
}
