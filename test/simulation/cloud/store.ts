import { ENTRY_PREFIX, SNAPSHOT_PREFIX } from "../../../lib/core/journal/layout.ts";
import { conditionHolds, projectAttributes, rangeOf } from "./expressions.ts";
import { failure } from "./faults.ts";

/** A query that takes this long can miss an entry that is being written, and still return the next. */
const QUERY_MILLIS = 200;

const isEntry = (item) => item.sk.S.startsWith(ENTRY_PREFIX);

/** DynamoDB in memory: a method for each call that the venue makes. */
export class Store {
  constructor(cloud) {
    this.cloud = cloud;
    /** By table and `pk`: the items, in the order of `sk`. */
    this.partitions = new Map();
    this.writtenAt = new Map();
  }

  partition(table, pk) {
    const name = `${table}/${pk}`;
    if (!this.partitions.has(name)) this.partitions.set(name, []);
    return this.partitions.get(name);
  }

  GetItem({ TableName, Key }) {
    return { Item: this.partition(TableName, Key.pk.S).find(({ sk }) => sk.S === Key.sk.S) };
  }

  PutItem(input) {
    const { TableName, Item } = input;
    const { faults, disabledSafeguard, streams, timeline } = this.cloud;
    const isUnfenced = disabledSafeguard === "fence" && isEntry(Item);
    if (!isUnfenced && !conditionHolds(input, this.GetItem({ TableName, Key: Item }).Item)) {
      if (isEntry(Item)) faults.record("fenceRefusal");
      throw failure("ConditionalCheckFailedException");
    }
    const items = this.partition(TableName, Item.pk.S);
    const index = items.findLastIndex(({ sk }) => sk.S < Item.sk.S) + 1;
    items.splice(index, items[index]?.sk.S === Item.sk.S ? 1 : 0, Item);
    if (isEntry(Item)) {
      this.writtenAt.set(Item, timeline.now);
      for (const stream of streams) stream.append({ pk: Item.pk, sk: Item.sk });
    }
    return {};
  }

  DeleteItem(input) {
    const { Item } = this.GetItem(input);
    if (!conditionHolds(input, Item)) throw failure("ConditionalCheckFailedException");
    const items = this.partition(input.TableName, input.Key.pk.S);
    if (Item) items.splice(items.indexOf(Item), 1);
    return {};
  }

  Query(input) {
    const { faults, random } = this.cloud;
    const isInRange = rangeOf(input);
    const partition = this.partition(input.TableName, input.ExpressionAttributeValues[":pk"].S);
    const found = partition.filter(({ sk }) => isInRange(sk.S));
    if (input.ScanIndexForward) this.skipRecentEntry(found);
    else found.reverse();
    let limit = input.Limit ?? Infinity;
    const maxItems = Math.min(limit, found.length);
    if (maxItems > 1 && faults.occurs("shortPage")) limit = random.between(1, maxItems - 1);
    const page = found.slice(0, limit);
    const last = page.length === limit ? page.at(-1) : undefined;
    if (!input.ProjectionExpression && page[0]?.sk.S.startsWith(SNAPSHOT_PREFIX)) faults.record("recoveryFromSnapshot");
    return {
      Items: page.map((item) => projectAttributes(input, item)),
      LastEvaluatedKey: last && { pk: last.pk, sk: last.sk },
    };
  }

  BatchGetItem({ RequestItems }) {
    const [[TableName, request]] = Object.entries(RequestItems);
    const [taken, left] = this.splitBatch(request.Keys);
    return {
      Responses: { [TableName]: taken.flatMap((Key) => this.GetItem({ TableName, Key }).Item ?? []) },
      UnprocessedKeys: left.length > 0 ? { [TableName]: { ...request, Keys: left } } : {},
    };
  }

  BatchWriteItem({ RequestItems }) {
    const [[TableName, writes]] = Object.entries(RequestItems);
    const [taken, left] = this.splitBatch(writes);
    for (const { PutRequest, DeleteRequest } of taken) {
      if (PutRequest) this.PutItem({ TableName, ...PutRequest });
      else this.DeleteItem({ TableName, ...DeleteRequest });
    }
    return { UnprocessedItems: left.length > 0 ? { [TableName]: left } : {} };
  }

  /** What a batch call does, and what it leaves unprocessed. */
  splitBatch(requests) {
    if (!this.cloud.faults.occurs("unprocessedItems")) return [requests, []];
    const left = this.cloud.random.between(1, requests.length);
    return [requests.slice(left), requests.slice(0, left)];
  }

  skipRecentEntry(found) {
    const { timeline, faults } = this.cloud;
    const isFresh = timeline.now - this.writtenAt.get(found.at(-2)) < QUERY_MILLIS;
    if (isFresh && faults.occurs("queryPassesEntry")) found.splice(-2, 1);
  }
}
