import { join } from "node:path";
import { App } from "aws-cdk-lib";
import { CrossbookStack } from "../../../../../lib/runtimes/aws/stack/index.ts";

export const REGION = "us-east-1";
const ACCOUNT = "000000000000";

export const arnOf = (service, resource) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
export const queueUrlOf = (name) => `https://sqs.${REGION}.invalid/${ACCOUNT}/${name}`;

const PSEUDO = {
  "AWS::Region": REGION,
  "AWS::AccountId": ACCOUNT,
  "AWS::Partition": "aws",
  "AWS::URLSuffix": "invalid",
};

/** What `Ref` and `Fn::GetAtt` would give for each type of resource. */
const ATTRIBUTES = {
  "AWS::DynamoDB::Table": (id) => ({
    Arn: arnOf("dynamodb", `table/${id}`),
    StreamArn: arnOf("dynamodb", `table/${id}/stream/1`),
  }),
  "AWS::SQS::Queue": (id, { QueueName = id }) => ({
    Ref: queueUrlOf(QueueName),
    Arn: arnOf("sqs", QueueName),
    QueueName,
  }),
  "AWS::Events::EventBus": (id) => ({ Arn: arnOf("events", `event-bus/${id}`) }),
  "AWS::SecretsManager::Secret": (id) => ({ Ref: arnOf("secretsmanager", `secret:${id}`) }),
};

/** Synthesizes a venue, and resolves the template as CloudFormation would, with logical ids as names. */
export function synthesize(outdir, props) {
  const app = new App({ outdir, analyticsReporting: false, context: { "aws:cdk:enable-asset-metadata": true } });
  const stack = new CrossbookStack(app, "Test", props);
  const { template } = app.synth().getStackByName("Test");

  function attribute(id, name) {
    if (id in PSEUDO) return PSEUDO[id];
    const { Type, Properties = {} } = template.Resources[id];
    return ATTRIBUTES[Type]?.(id, Properties)[name] ?? id;
  }
  function resolve(value) {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(resolve);
    if (value.Ref) return attribute(value.Ref, "Ref");
    if (value["Fn::GetAtt"]) return attribute(...value["Fn::GetAtt"]);
    if (value["Fn::Join"]) return resolve(value["Fn::Join"][1]).join(value["Fn::Join"][0]);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolve(inner)]));
  }

  const resources = Object.entries(resolve(template.Resources)).map(([id, { Properties, ...resource }]) => ({
    id,
    ...resource,
    properties: Properties ?? {},
  }));
  const all = (type) => resources.filter(({ Type }) => Type === type);
  const functions = all("AWS::Lambda::Function")
    .filter(({ id }) => id.startsWith("Venue"))
    .map(({ id, properties, Metadata }) => ({
      id,
      name: /([a-z]+)[0-9A-F]{8}$/.exec(id.replace(/^Venue(Setup)?/, ""))[1],
      folder: join(outdir, Metadata["aws:asset:path"]),
      properties,
      statements: all("AWS::IAM::Policy")
        .filter((policy) => policy.properties.Roles.includes(properties.Role))
        .flatMap((policy) => policy.properties.PolicyDocument.Statement),
    }));
  return { stack, template, all, functions };
}
