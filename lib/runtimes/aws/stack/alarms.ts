import { ArnFormat, Duration, Stack } from "aws-cdk-lib";
import { Alarm, type IMetric, MathExpression, Metric, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { EventSourceMapping, type IFunction } from "aws-cdk-lib/aws-lambda";
import { Topic } from "aws-cdk-lib/aws-sns";
import { Construct } from "constructs";
import { FUNCTIONS, type FunctionName, METRICS_NAMESPACE } from "../../resources.ts";
import type { Resources } from "./permissions.ts";

const EACH_MINUTE = { period: Duration.minutes(1) };
const SUM_EACH_MINUTE = { ...EACH_MINUTE, statistic: "Sum" };
const MAX_WAIT_SECONDS = 60;

/** The venue's own metrics. A single count of any of them raises an alarm. */
const ERROR_METRICS = {
  EngineErrors: "The engine threw on a command, which was rejected",
  UnreadableMessages: "A queue message could not be read",
  ReturnedMessages: "The matcher, the timer or the router gave messages back to their queue",
  DamagedEntries: "An entry of the journal is damaged, which can stop its symbol",
  DamagedSnapshots: "A snapshot is damaged, and recovery went back past it",
  FailedSnapshots: "A snapshot was not written, so recovery takes longer",
  ConsumerErrors: "The projector or the publisher failed for a symbol",
  RouterErrors: "The router failed on a routed order or a link, by a fault of this venue",
  ApiErrors: "A request failed by a fault of this venue",
};

/** An alarm's id is its name in docs/operations/runbook.md, then a dash and what it watches if there are several. */
export class Alarms extends Construct {
  readonly topic: Topic;

  constructor(scope: Construct, id: string, resources: Resources, functions: Record<FunctionName, IFunction>) {
    super(scope, id);
    this.topic = this.createTopic();
    this.watchQueues(resources);
    this.watchFunctions(functions);
    this.watchApisAndSchedules(resources);
    const venueMetric = {
      ...SUM_EACH_MINUTE,
      namespace: METRICS_NAMESPACE,
      dimensionsMap: { service: Stack.of(this).stackName },
    };
    for (const [metricName, description] of Object.entries(ERROR_METRICS)) {
      this.addAlarm(metricName, new Metric({ ...venueMetric, metricName }), 1, description);
    }
  }

  private createTopic(): Topic {
    const topic = new Topic(this, "Topic", { enforceSSL: true });
    const alarms = { service: "cloudwatch", resource: "alarm", resourceName: "*" };
    const anyAlarm = Stack.of(this).formatArn({ ...alarms, arnFormat: ArnFormat.COLON_RESOURCE_NAME });
    topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
        actions: ["sns:Publish"],
        resources: [topic.topicArn],
        conditions: { ArnLike: { "aws:SourceArn": anyAlarm } },
      }),
    );
    return topic;
  }

  /** Wake-ups are left out, as they wait on purpose. */
  private watchQueues({ queues }: Resources): void {
    for (const queue of [...queues.commands, queues.router]) {
      const age = queue.metricApproximateAgeOfOldestMessage(EACH_MINUTE);
      const description = `Messages wait for the ${queue === queues.router ? "router" : "matcher"}`;
      this.addAlarm(`QueueAge-${queue.node.id}`, age, MAX_WAIT_SECONDS, description);
    }
  }

  private watchFunctions(functions: Record<FunctionName, IFunction>): void {
    const throttles: Record<string, IMetric> = {};
    for (const [name, { trigger }] of Object.entries(FUNCTIONS)) {
      const fn = functions[name as FunctionName];
      // API Gateway's metrics cover the failures of these two.
      if (trigger === "http" || trigger === "webSocket") continue;
      this.addAlarm(`Failures-${name}`, fn.metricErrors(SUM_EACH_MINUTE), 1, `The ${name} crashed or ran out of time`);
      throttles[name] = fn.metricThrottles(SUM_EACH_MINUTE);
      if (trigger === "journalStream") this.watchStream(name, fn);
    }
    const sum = new MathExpression({ ...EACH_MINUTE, expression: "SUM(METRICS())", usingMetrics: throttles });
    this.addAlarm("Throttles", sum, 1, "Lambda had no concurrency left for a function");
  }

  private watchStream(name: string, fn: IFunction): void {
    const lag = fn.metric("IteratorAge", { ...EACH_MINUTE, statistic: "Maximum" });
    this.addAlarm(`StreamLag-${name}`, lag, MAX_WAIT_SECONDS * 1_000, `The ${name} is behind the journal`);
    for (const mapping of fn.node.children.filter((child) => child instanceof EventSourceMapping)) {
      const dimensionsMap = { EventSourceMappingUUID: mapping.eventSourceMappingId };
      const drops = new Metric({
        ...SUM_EACH_MINUTE,
        namespace: "AWS/Lambda",
        metricName: "DroppedEventCount",
        dimensionsMap,
      });
      this.addAlarm(`DroppedRecords-${name}`, drops, 1, `Lambda gave up on records of the stream for the ${name}`);
    }
  }

  private watchApisAndSchedules({ apis, schedules }: Resources): void {
    this.addAlarm("ServerErrors", apis.http.metricServerError(SUM_EACH_MINUTE), 1, "The REST API answered 5xx");
    const socketErrors = apis.streamStage.metric("ExecutionError", SUM_EACH_MINUTE);
    this.addAlarm("SocketErrors", socketErrors, 1, "The WebSocket API could not call its function");
    this.addAlarm(
      "MissedSchedules",
      schedules.metricTargetErrors(SUM_EACH_MINUTE),
      1,
      "Scheduler could not call the session",
    );
  }

  private addAlarm(id: string, metric: IMetric, threshold: number, description: string): void {
    const evaluation = { evaluationPeriods: 1, treatMissingData: TreatMissingData.NOT_BREACHING };
    // CloudFormation cuts the names that it generates, so the description carries the id.
    const alarm = new Alarm(this, id, { metric, threshold, alarmDescription: `${id}: ${description}`, ...evaluation });
    alarm.addAlarmAction(new SnsAction(this.topic));
  }
}
