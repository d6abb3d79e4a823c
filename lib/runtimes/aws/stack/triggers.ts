// Connects each function to what invokes it: an API, a queue, a schedule or the journal's stream.

import { type CfnResource, Duration, TimeZone } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { FilterCriteria, FilterRule, MetricType, StartingPosition } from "aws-cdk-lib/aws-lambda";
import { Schedule, ScheduleExpression, ScheduleTargetInput } from "aws-cdk-lib/aws-scheduler";
import { LambdaInvoke } from "aws-cdk-lib/aws-scheduler-targets";
import type { Queue } from "aws-cdk-lib/aws-sqs";
import { ENTRY_PREFIX } from "../../../core/journal/layout.ts";
import { SCHEDULE_TIME_ZONE, SCHEDULES } from "../../../core/timers/boundaries.ts";
import type { Trigger } from "../../resources.ts";
import type { VenueFunction } from "./function.ts";
import { exempt } from "./nag-exemption.ts";
import { QUEUE_WILDCARD_REASON, type Resources } from "./permissions.ts";

const CONSUMER_ACTIONS = [
  "ReceiveMessage",
  "DeleteMessage",
  "GetQueueAttributes",
  "GetQueueUrl",
  "ChangeMessageVisibility",
];

/** A symbol that keeps failing must not hold its shard. It loses nothing: its next record resumes from its cursor. */
const STREAM_RETRIES = 10;

/** Batching saves a write per call. It delays no reader, because readers apply the latest entries themselves. */
const PROJECTOR_WINDOW = Duration.seconds(1);

export const TRIGGERS: Readonly<Record<Trigger, (fn: VenueFunction, resources: Resources) => void>> = {
  http: (fn, { apis }) => apis.serveHttp(fn),
  webSocket: (fn, { apis }) => apis.serveSockets(fn),

  commandQueues(fn, { queues }) {
    fn.allowAll("sqs", CONSUMER_ACTIONS, queues.commandsArn, QUEUE_WILDCARD_REASON);
    for (const queue of queues.commands) poll(fn, queue);
  },

  wakeUpQueue(fn, { queues }) {
    fn.allow("sqs", CONSUMER_ACTIONS, queues.wakeUps.queueArn);
    poll(fn, queues.wakeUps);
  },

  routerQueue(fn, { queues }) {
    fn.allow("sqs", CONSUMER_ACTIONS, queues.router.queueArn);
    poll(fn, queues.router);
  },

  schedule(fn, { schedules }) {
    const assumedBy = new ServicePrincipal("scheduler.amazonaws.com").withConditions({
      StringEquals: { "aws:SourceAccount": fn.stack.account },
    });
    const role = new Role(schedules, "Role", { assumedBy });
    exempt(role, "IAM5", "The CDK's grant covers the one function's versions too.");
    for (const [boundary, { hour, minute }] of Object.entries(SCHEDULES)) {
      const time = { hour: String(hour), minute: String(minute), weekDay: "MON-FRI" };
      const schedule = new Schedule(schedules, boundary, {
        scheduleGroup: schedules,
        schedule: ScheduleExpression.cron({ ...time, timeZone: TimeZone.of(SCHEDULE_TIME_ZONE) }),
        target: new LambdaInvoke(fn, { role, input: ScheduleTargetInput.fromObject({ boundary }) }),
      });
      // The CDK writes the group's name as plain text, so CloudFormation would not wait for the group.
      schedule.node.addDependency(schedules.node.defaultChild as CfnResource);
    }
  },

  journalStream(fn, { tables }) {
    const eventSourceArn = tables.journal.tableStreamArn as string;
    fn.allow("dynamodb", ["DescribeStream", "GetRecords", "GetShardIterator"], eventSourceArn);
    fn.allowAll("dynamodb", ["ListStreams"], "*", "ListStreams cannot be limited to a resource.");
    fn.addEventSourceMapping("Journal", {
      eventSourceArn,
      startingPosition: StartingPosition.TRIM_HORIZON,
      batchSize: 1_000,
      maxBatchingWindow: fn.node.id === "projector" ? PROJECTOR_WINDOW : undefined,
      retryAttempts: STREAM_RETRIES,
      reportBatchItemFailures: true,
      // Without this, records are dropped unseen.
      metricsConfig: { metrics: [MetricType.EVENT_COUNT] },
      filters: [FilterCriteria.filter({ dynamodb: { Keys: { sk: { S: FilterRule.beginsWith(ENTRY_PREFIX) } } } })],
    });
  },
};

/** No maximum concurrency is set: it would keep five pollers on a quiet queue, an idle venue's largest cost. */
function poll(fn: VenueFunction, queue: Queue): void {
  const source = { eventSourceArn: queue.queueArn, batchSize: 10, reportBatchItemFailures: true };
  fn.addEventSourceMapping(queue.node.id, source);
}
