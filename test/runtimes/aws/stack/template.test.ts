import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Template } from "aws-cdk-lib/assertions";
import { AwsSolutionsChecks } from "cdk-nag";
import { afterAll, expect, it } from "vitest";
import { newFolder } from "../../../support/folder.ts";
import { allows } from "./support/iam.ts";
import { arnOf, synthesize } from "./support/template.ts";

const outdir = mkdtempSync(join(tmpdir(), "crossbook-"));
afterAll(() => rmSync(outdir, { recursive: true, force: true }));
const symbols = Array.from({ length: 11_000 }, (_, index) => `LONG.${index}`);
const { stack, template, all, functions } = synthesize(outdir, { venue: { symbols } });
const propertiesOf = (type) => all(type).map(({ properties }) => properties);

it("has no finding of cdk-nag without a reason", () => {
  expect(new AwsSolutionsChecks().validateScope(stack).violations).toEqual([]);
});

it("fits 11,000 symbols within the limits of CloudFormation, Lambda, IAM and SQS", () => {
  expect(Object.keys(template.Resources).length).toBeLessThan(450);
  expect(JSON.stringify(template, null, 1).length).toBeLessThan(1_000_000);
  for (const { properties, statements } of functions) {
    expect(JSON.stringify(properties.Environment).length).toBeLessThan(4_000);
    expect(JSON.stringify(statements).length).toBeLessThan(10_000);
  }
  const fifo = propertiesOf("AWS::SQS::Queue").filter(({ FifoQueue }) => FifoQueue);
  expect(fifo).toHaveLength(81);
  for (const { QueueName } of fifo) expect(QueueName).toMatch(/^[\w-]{1,75}\.fifo$/);
});

it("encrypts what it stores, and keeps it when the stack is deleted", () => {
  const kept = { DeletionPolicy: "Retain", UpdateReplacePolicy: "Retain" };
  const properties = {
    SSESpecification: { SSEEnabled: true },
    DeletionProtectionEnabled: true,
    PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
  };
  const lasting = all("AWS::DynamoDB::Table").filter(({ id }) => !id.includes("connections"));
  expect(lasting).toMatchObject(Array(3).fill({ ...kept, properties }));
  for (const queue of propertiesOf("AWS::SQS::Queue")) expect(queue.SqsManagedSseEnabled).toBe(true);
  for (const log of propertiesOf("AWS::Logs::LogGroup")) expect(log.RetentionInDays).toBe(90);
});

it("leaves the operator's key to Secrets Manager", () => {
  const [secret] = propertiesOf("AWS::SecretsManager::Secret");
  expect(Object.keys(secret)).toEqual(["Description", "GenerateSecretString"]);
  expect(JSON.stringify(template)).not.toContain("resolve:secretsmanager");
});

it("lets only the matcher write to the journal", () => {
  const resource = arnOf("dynamodb", `table/${all("AWS::DynamoDB::Table").find(({ id }) => /journal/.test(id)).id}`);
  const actions = ["PutItem", "UpdateItem", "DeleteItem", "BatchWriteItem"].map((name) => `dynamodb:${name}`);
  const writers = functions.filter(({ statements }) =>
    actions.some((action) => allows(statements, { action, resource })),
  );
  expect(writers.map(({ name }) => name)).toEqual(["matcher"]);
});

it("schedules the day's boundaries in New York's time, and lets wake-ups loop", () => {
  const schedules = propertiesOf("AWS::Scheduler::Schedule");
  expect(schedules.map((each) => `${each.ScheduleExpression} ${each.ScheduleExpressionTimezone}`)).toEqual(
    ["0 4", "30 9", "0 16", "0 20"].map((time) => `cron(${time} ? * MON-FRI *) America/New_York`),
  );
  const DependsOn = [all("AWS::Scheduler::ScheduleGroup")[0].id];
  expect(all("AWS::Scheduler::Schedule")).toMatchObject(Array(4).fill({ DependsOn }));
  const looping = functions.filter(({ properties }) => properties.RecursiveLoop === "Allow");
  expect(looping.map(({ name }) => name)).toEqual(["matcher", "timer", "projector", "publisher", "router"]);
});

it("throttles both APIs, and watches the queues, the stream and the engine", () => {
  const throttled = { DefaultRouteSettings: { ThrottlingRateLimit: 1_000 } };
  expect(propertiesOf("AWS::ApiGatewayV2::Stage")).toMatchObject([throttled, throttled]);
  const watched = propertiesOf("AWS::CloudWatch::Alarm").map(({ MetricName }) => MetricName);
  expect(watched).toEqual(expect.arrayContaining(["ApproximateAgeOfOldestMessage", "IteratorAge", "EngineErrors"]));
});

it("has an alarm for each metric of its own that counts errors", () => {
  const sources = readdirSync("lib", { recursive: true }).filter((path) => path.endsWith(".ts"));
  const counted = sources.flatMap((path) =>
    Array.from(readFileSync(join("lib", path), "utf8").matchAll(/\.count\("(\w+)"/g), ([, metric]) => metric),
  );
  const watched = propertiesOf("AWS::CloudWatch::Alarm").filter(({ Namespace }) => Namespace === "Crossbook");
  const everyday = ["DroppedSubscribers"];
  expect(new Set([...watched.map(({ MetricName }) => MetricName), ...everyday])).toEqual(new Set(counted));
});

it("has a row in docs/operations/runbook.md for each alarm, and for no other", () => {
  const alarms = propertiesOf("AWS::CloudWatch::Alarm");
  const rows = readFileSync("docs/operations/runbook.md", "utf8")
    .split("## Alarms")[1]
    .matchAll(/^\| `(\w+)` \|/gm);
  expect(new Set(Array.from(rows, ([, name]) => name))).toEqual(
    new Set(alarms.map(({ AlarmDescription }) => /^\w+/.exec(AlarmDescription)[0])),
  );
  for (const { AlarmActions } of alarms) expect(AlarmActions).toEqual([all("AWS::SNS::Topic")[0].id]);
});

it("sees the records that Lambda drops from the stream", () => {
  const readers = all("AWS::Lambda::EventSourceMapping").filter(({ properties }) => properties.StartingPosition);
  expect(readers).toMatchObject(Array(2).fill({ properties: { MetricsConfig: { Metrics: ["EventCount"] } } }));
  const alarms = propertiesOf("AWS::CloudWatch::Alarm").filter(({ MetricName }) => MetricName === "DroppedEventCount");
  expect(alarms.map(({ Dimensions }) => Dimensions[0].Value)).toEqual(readers.map(({ id }) => id));
});

it("has no cycle among its resources", () => {
  expect(() => Template.fromJSON(template)).not.toThrow();
});

it("puts the region in CloudFront's names, which the whole account shares", () => {
  const [{ ResponseHeadersPolicyConfig }] = propertiesOf("AWS::CloudFront::ResponseHeadersPolicy");
  const [{ OriginAccessControlConfig }] = propertiesOf("AWS::CloudFront::OriginAccessControl");
  for (const { Name } of [ResponseHeadersPolicyConfig, OriginAccessControlConfig]) {
    expect(Name).toMatch(/^\w{1,40}-us-east-1$/);
  }
});

it("lets idle pollers scale down, and has only the projector gather its records", () => {
  const mappings = propertiesOf("AWS::Lambda::EventSourceMapping");
  expect(mappings.filter(({ ScalingConfig }) => ScalingConfig)).toEqual([]);
  const gathering = mappings.filter(({ MaximumBatchingWindowInSeconds }) => MaximumBatchingWindowInSeconds);
  expect(gathering.map(({ FunctionName }) => JSON.stringify(FunctionName))).toEqual([
    expect.stringContaining("projector"),
  ]);
});

it("serves the dashboard and both APIs from one address", () => {
  const [{ DistributionConfig }] = propertiesOf("AWS::CloudFront::Distribution");
  const originOf = ({ TargetOriginId }) =>
    DistributionConfig.Origins.find(({ Id }) => Id === TargetOriginId).DomainName;
  const behaviours = [...DistributionConfig.CacheBehaviors, DistributionConfig.DefaultCacheBehavior];
  expect(behaviours.map((each) => `${each.PathPattern} ${originOf(each)}`).join()).toMatch(
    /^\/v1\/stream \w*WebSocket.*,\/v1\/\* \w*Http.*Files/,
  );
  expect(propertiesOf("Custom::CDKBucketDeployment")).toHaveLength(1);
});

it("names what is wrong with its settings", () => {
  expect(() => synthesize(newFolder(), { venue: { symbols: ["A", "A"] } })).toThrow(/symbols.*must be unique/);
  expect(() => synthesize(newFolder(), { venue: { symbols: [] }, ownQueues: 81 })).toThrow("ownQueues must be");
});
