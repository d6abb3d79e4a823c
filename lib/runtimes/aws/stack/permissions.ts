// The tables, queues and sockets that each function may use, and the IAM policies that grant them.

import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { EventBus } from "aws-cdk-lib/aws-events";
import type { ScheduleGroup } from "aws-cdk-lib/aws-scheduler";
import type { TableName } from "../../../core/store/tables.ts";
import { ENVIRONMENT, type FunctionName } from "../../resources.ts";
import type { ApiGateways } from "./api-gateways.ts";
import type { VenueFunction } from "./function.ts";
import type { Queues } from "./queues.ts";

export interface Resources {
  readonly tables: Readonly<Record<TableName, Table>>;
  readonly queues: Queues;
  readonly bus: EventBus;
  readonly apis: ApiGateways;
  /** Scheduler's metrics are by group, so the venue has its own. */
  readonly schedules: ScheduleGroup;
}

type TableAction = "GetItem" | "Query" | "PutItem" | "DeleteItem" | "BatchGetItem" | "BatchWriteItem";

/** All that a function may do, beside reading what triggers it. */
export interface Permissions {
  readonly tables: Partial<Record<TableName, readonly TableAction[]>>;
  readonly sends?: readonly ("commands" | "wakeUps" | "routerMessages" | "busEvents")[];
  /** The methods of the WebSocket management API: POST sends, and DELETE disconnects. */
  readonly sockets?: readonly ("POST" | "DELETE")[];
}

const READ = ["GetItem", "Query"] as const;

export const PERMISSIONS: Readonly<Record<FunctionName, Permissions>> = {
  api: {
    tables: {
      journal: READ,
      views: [...READ, "PutItem", "BatchWriteItem"],
      venue: [...READ, "PutItem"],
      connections: ["Query", "BatchWriteItem"],
    },
    sends: ["commands", "wakeUps", "routerMessages"],
    sockets: ["DELETE"],
  },
  socket: {
    tables: { connections: [...READ, "PutItem", "BatchWriteItem"], venue: ["GetItem"], journal: READ, views: READ },
    sockets: ["POST"],
  },
  // It deletes old snapshots. IAM cannot tell them from entries, as a condition cannot name a sort key.
  matcher: { tables: { journal: [...READ, "PutItem", "BatchWriteItem"] }, sends: ["wakeUps"] },
  timer: {
    tables: { journal: READ, views: [...READ, "PutItem"], venue: [...READ, "PutItem"] },
    sends: ["commands", "wakeUps", "busEvents"],
  },
  session: {
    tables: { journal: READ, views: ["GetItem"], venue: [...READ, "PutItem"] },
    sends: ["commands", "wakeUps", "routerMessages"],
  },
  projector: {
    tables: { journal: READ, views: [...READ, "PutItem", "BatchWriteItem"], venue: [...READ, "PutItem"] },
    sends: ["wakeUps"],
  },
  publisher: {
    tables: {
      journal: READ,
      views: [...READ, "PutItem", "BatchWriteItem"],
      connections: ["Query", "BatchWriteItem"],
      venue: ["GetItem", "PutItem"],
    },
    sends: ["busEvents", "routerMessages"],
    sockets: ["POST", "DELETE"],
  },
  router: {
    tables: { journal: ["Query", "GetItem"], venue: [...READ, "PutItem", "DeleteItem"] },
    sends: ["commands", "routerMessages"],
  },
};

export const QUEUE_WILDCARD_REASON = "The command queues share a prefix, as their ARNs would not fit in one policy.";

/** Adds each permission to the function's role, and the resource's address to its environment. */
export function grant(fn: VenueFunction, permissions: Permissions, { tables, queues, bus, apis }: Resources): void {
  for (const [name, actions] of Object.entries(permissions.tables) as [TableName, TableAction[]][]) {
    fn.addEnvironment(ENVIRONMENT.tables[name], tables[name].tableName);
    fn.allow("dynamodb", actions, tables[name].tableArn);
  }
  if (permissions.sends?.includes("commands")) {
    fn.addEnvironment(ENVIRONMENT.sharedQueueUrl, queues.shared.queueUrl);
    fn.addEnvironment(ENVIRONMENT.ownQueueUrlPrefix, queues.ownQueueUrlPrefix);
    fn.addEnvironment(ENVIRONMENT.ownQueueSymbols, queues.ownQueueSymbols.join(","));
    fn.allowAll("sqs", ["SendMessage"], queues.commandsArn, QUEUE_WILDCARD_REASON);
    fn.node.addDependency(...queues.commands);
  }
  if (permissions.sends?.includes("wakeUps")) {
    fn.addEnvironment(ENVIRONMENT.wakeUpQueueUrl, queues.wakeUps.queueUrl);
    fn.allow("sqs", ["SendMessage"], queues.wakeUps.queueArn);
  }
  if (permissions.sends?.includes("routerMessages")) {
    fn.addEnvironment(ENVIRONMENT.routerQueueUrl, queues.router.queueUrl);
    fn.allow("sqs", ["SendMessage"], queues.router.queueArn);
  }
  if (permissions.sends?.includes("busEvents")) {
    fn.addEnvironment(ENVIRONMENT.eventBusName, bus.eventBusName);
    fn.allow("events", ["PutEvents"], bus.eventBusArn);
  }
  const stage = apis.streamStage;
  for (const method of permissions.sockets ?? []) {
    fn.addEnvironment(ENVIRONMENT.socketEndpoint, stage.callbackUrl);
    const resourceName = `${stage.stageName}/${method}/@connections/*`;
    const arn = fn.stack.formatArn({ service: "execute-api", resource: stage.api.apiId, resourceName });
    fn.allowAll("execute-api", ["ManageConnections"], arn, "A connection's id is not known before it connects.");
  }
}
