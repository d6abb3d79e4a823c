import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { EventBus } from "aws-cdk-lib/aws-events";
import type { ScheduleGroup } from "aws-cdk-lib/aws-scheduler";
import type { TableName } from "../../../core/store/tables.ts";
import { ENVIRONMENT, type FunctionName } from "../../resources.ts";
import type { VenueFunction } from "./function.ts";
import type { Gateways } from "./gateways.ts";
import type { Queues } from "./queues.ts";

export interface Resources {
  readonly tables: Readonly<Record<TableName, Table>>;
  readonly queues: Queues;
  readonly bus: EventBus;
  readonly gateways: Gateways;
  /** Scheduler's metrics are by group, so the venue has its own. */
  readonly schedules: ScheduleGroup;
}

type TableAction = "GetItem" | "Query" | "PutItem" | "DeleteItem" | "BatchGetItem" | "BatchWriteItem";

/** All that a function may do, beside reading what triggers it. */
export interface Needs {
  readonly tables: Partial<Record<TableName, readonly TableAction[]>>;
  readonly sends?: readonly ("commands" | "wakeUps" | "routerCalls" | "busEvents")[];
  /** The methods of the WebSocket management API: POST sends, and DELETE disconnects. */
  readonly sockets?: readonly ("POST" | "DELETE")[];
}

const READ = ["GetItem", "Query"] as const;

export const NEEDS: Readonly<Record<FunctionName, Needs>> = {
  api: {
    tables: {
      journal: READ,
      views: [...READ, "PutItem", "BatchWriteItem"],
      venue: [...READ, "PutItem"],
      connections: ["Query", "BatchWriteItem"],
    },
    sends: ["commands", "wakeUps", "routerCalls"],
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
    sends: ["commands", "wakeUps", "routerCalls"],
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
    sends: ["busEvents", "routerCalls"],
    sockets: ["POST", "DELETE"],
  },
  router: {
    tables: { journal: ["Query", "GetItem"], venue: [...READ, "PutItem", "DeleteItem"] },
    sends: ["commands", "routerCalls"],
  },
};

export const MANY_QUEUES = "The command queues share a prefix, as their ARNs would not fit in one policy.";

/** Gives a function the permission for each of its needs, and the address in its environment. */
export function provide(fn: VenueFunction, needs: Needs, { tables, queues, bus, gateways }: Resources): void {
  for (const [name, actions] of Object.entries(needs.tables) as [TableName, TableAction[]][]) {
    fn.addEnvironment(ENVIRONMENT.tables[name], tables[name].tableName);
    fn.allow("dynamodb", actions, tables[name].tableArn);
  }
  if (needs.sends?.includes("commands")) {
    fn.addEnvironment(ENVIRONMENT.sharedQueueUrl, queues.shared.queueUrl);
    fn.addEnvironment(ENVIRONMENT.ownQueueUrlPrefix, queues.ownQueueUrlPrefix);
    fn.addEnvironment(ENVIRONMENT.ownQueueSymbols, queues.ownQueueSymbols.join(","));
    fn.allowAll("sqs", ["SendMessage"], queues.commandsArn, MANY_QUEUES);
    fn.node.addDependency(...queues.commands);
  }
  if (needs.sends?.includes("wakeUps")) {
    fn.addEnvironment(ENVIRONMENT.wakeUpQueueUrl, queues.wakeUps.queueUrl);
    fn.allow("sqs", ["SendMessage"], queues.wakeUps.queueArn);
  }
  if (needs.sends?.includes("routerCalls")) {
    fn.addEnvironment(ENVIRONMENT.routerQueueUrl, queues.router.queueUrl);
    fn.allow("sqs", ["SendMessage"], queues.router.queueArn);
  }
  if (needs.sends?.includes("busEvents")) {
    fn.addEnvironment(ENVIRONMENT.eventBusName, bus.eventBusName);
    fn.allow("events", ["PutEvents"], bus.eventBusArn);
  }
  const stage = gateways.streamStage;
  for (const method of needs.sockets ?? []) {
    fn.addEnvironment(ENVIRONMENT.socketEndpoint, stage.callbackUrl);
    const resourceName = `${stage.stageName}/${method}/@connections/*`;
    const arn = fn.stack.formatArn({ service: "execute-api", resource: stage.api.apiId, resourceName });
    fn.allowAll("execute-api", ["ManageConnections"], arn, "A connection's id is not known before it connects.");
  }
}
