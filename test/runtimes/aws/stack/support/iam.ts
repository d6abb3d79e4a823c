import { arnOf, queueUrlOf } from "./template.ts";

function matches(patterns, text) {
  const literal = (part) => part.replace(/[$.]/g, "\\$&");
  return [patterns].flat().some((pattern) => new RegExp(`^${pattern.split("*").map(literal).join(".*")}$`).test(text));
}

/** Knows only plain grants, and takes a statement with a condition as granting nothing. */
export function allows(statements, { action, resource }) {
  return statements.some(
    ({ Effect, Action, Resource, Condition }) =>
      Effect === "Allow" && !Condition && matches(Action, action) && matches(Resource, resource),
  );
}

const RESOURCES = {
  dynamodb: ({ TableName, RequestItems }) =>
    (TableName ? [TableName] : Object.keys(RequestItems)).map((name) => arnOf("dynamodb", `table/${name}`)),
  sqs: ({ QueueUrl }) => [QueueUrl.replace(queueUrlOf(""), arnOf("sqs", ""))],
  events: ({ Entries }) => Entries.map(({ EventBusName }) => arnOf("events", `event-bus/${EventBusName}`)),
  secretsmanager: ({ SecretId }) => [SecretId],
};

/** Who signed a request of the SDK, and the permissions that IAM would ask of them. */
export function permissionsOf({ method, url, headers }, body) {
  const [caller, , , service] = /Credential=([^,]+)/.exec(headers.authorization)[1].split("/");
  if (service === "execute-api") {
    const [, api, stage, ...path] = url.split("/");
    const resource = arnOf(service, [api, stage, method, ...path].join("/"));
    return { caller, service, needed: [{ action: "execute-api:ManageConnections", resource }] };
  }
  const action = `${service}:${headers["x-amz-target"].split(".")[1]}`;
  return { caller, service, needed: RESOURCES[service](JSON.parse(body)).map((resource) => ({ action, resource })) };
}
