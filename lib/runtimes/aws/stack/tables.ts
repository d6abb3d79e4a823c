import { RemovalPolicy } from "aws-cdk-lib";
import { AttributeType, BillingMode, StreamViewType, Table, TableEncryption } from "aws-cdk-lib/aws-dynamodb";
import type { Construct } from "constructs";
import { TABLES, type TableName } from "../../../core/store/tables.ts";

/** Kept even when a first deployment rolls back: deleting a protected table would fail, and the rollback with it. */
const RETAINED = { deletionProtection: true, removalPolicy: RemovalPolicy.RETAIN };

/** Connections are of no use once their API is deleted. */
const DELETED_WITH_STACK = { removalPolicy: RemovalPolicy.DESTROY };

export function createTables(scope: Construct): Record<TableName, Table> {
  const tables = Object.entries(TABLES).map(([name, { stream, expiresBy }]) => [
    name,
    new Table(scope, `${name}Table`, {
      partitionKey: { name: "pk", type: AttributeType.STRING },
      sortKey: { name: "sk", type: AttributeType.STRING },
      billingMode: BillingMode.PAY_PER_REQUEST,
      encryption: TableEncryption.AWS_MANAGED,
      pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
      // A record only says which symbol has a new entry: consumers read the entries from the table.
      stream: stream ? StreamViewType.KEYS_ONLY : undefined,
      timeToLiveAttribute: expiresBy ?? undefined,
      ...(name === "connections" ? DELETED_WITH_STACK : RETAINED),
    }),
  ]);
  return Object.fromEntries(tables);
}
