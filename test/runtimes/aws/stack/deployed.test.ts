import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { newClock, setClock } from "../../../../lib/core/venue/clock.ts";
import { parseInstant } from "../../../../lib/protocol/eastern.ts";
import { DynamoStore } from "../../../../lib/runtimes/aws/dynamo-store.ts";
import { eventually } from "../../../support/venue.ts";
import { deploy, OPERATOR_KEY } from "./support/account.ts";
import { synthesize } from "./support/template.ts";

const SYMBOLS = ["BRK.B", "ACME"];
const venue = {
  symbols: SYMBOLS.map((symbol) => ({ symbol, previousClose: "10.00" })),
  clock: "manual",
  start: "2026-03-02 09:20",
};

const outdir = mkdtempSync(join(tmpdir(), "crossbook-"));
const stack = synthesize(outdir, { venue, ownQueues: 1 });
afterAll(() => rmSync(outdir, { recursive: true }));

/** Each function is reached only as the template wires it. */
async function start(stack) {
  const account = await deploy(stack);
  onTestFinished(() => account.stop());
  function route(protocol, routeKey, event) {
    const api = stack.all("AWS::ApiGatewayV2::Api").find(({ properties }) => properties.ProtocolType === protocol);
    const { Target } = stack
      .all("AWS::ApiGatewayV2::Route")
      .map(({ properties }) => properties)
      .find(({ ApiId, RouteKey }) => ApiId === api.id && RouteKey === routeKey);
    const integration = stack.all("AWS::ApiGatewayV2::Integration").find(({ id }) => Target.endsWith(id));
    return account.invoke(
      stack.functions.find(({ id }) => integration.properties.IntegrationUri.includes(id)).id,
      event,
    );
  }
  return Object.assign(account, {
    async setUp(RequestType) {
      const { ServiceToken, ...ResourceProperties } = stack.all("Custom::CrossbookVenue")[0].properties;
      const ResponseURL = `${account.endpoint}/outcome`;
      await account.invoke(ServiceToken, { RequestType, ResourceProperties, ResponseURL, LogicalResourceId: "Venue" });
      return account.outcomes.at(-1);
    },
    async call(key, method, rawPath, body, headers = {}) {
      const response = await route("HTTP", "$default", {
        rawPath,
        rawQueryString: "",
        headers: { authorization: `Bearer ${key}`, "content-type": "application/json", ...headers },
        body: JSON.stringify(body),
        requestContext: { http: { method }, requestId: "request" },
      });
      expect(response.statusCode, response.body + account.log()).toBeLessThan(300);
      return JSON.parse(response.body);
    },
    socket(connectionId, eventType, request) {
      const routeKey = eventType === "MESSAGE" ? "$default" : `$${eventType.toLowerCase()}`;
      return route("WEBSOCKET", routeKey, {
        requestContext: { eventType, connectionId },
        body: JSON.stringify(request),
      });
    },
  });
}

it("trades through an opening cross with the template's resources, bundles and policies", async () => {
  const account = await start(stack);
  expect(await account.setUp("Create"), account.log()).toMatchObject({
    Status: "SUCCESS",
    PhysicalResourceId: "Venue",
  });
  const member = (mpid) =>
    account.call(OPERATOR_KEY, "POST", "/v1/admin/members", { mpid, role: "orderEntry" }, { "idempotency-key": mpid });
  const [alfa, beta] = [(await member("ALFA")).key, (await member("BETA")).key];

  for (const connection of ["alfa", "gone"]) {
    await account.socket(connection, "CONNECT");
    await account.socket(connection, "MESSAGE", { action: "authenticate", key: alfa });
    await account.socket(connection, "MESSAGE", { action: "subscribe", channel: "executions" });
  }
  account.gone.add("gone");
  for (const symbol of SYMBOLS) {
    const order = { symbol, clientOrderId: "1", quantity: 300 };
    await account.call(alfa, "POST", "/v1/orders", { ...order, side: "buy", orderType: "MOO" });
    await account.call(beta, "POST", "/v1/orders", { ...order, side: "sell", orderType: "LOO", price: "10.02" });
  }

  // From here only the schedule and the wake-ups drive the symbols.
  const venueTable = stack.all("AWS::DynamoDB::Table").find(({ id }) => /venueTable/.test(id)).id;
  const services = { store: new DynamoStore(account.store.client, () => venueTable), epochMillis: Date.now };
  await setClock(services, newClock("10x", parseInstant("2026-03-02 09:29:30", 0), Date.now()), "test");
  const { Target } = stack.all("AWS::Scheduler::Schedule").find(({ id }) => id.includes("marketOpen")).properties;
  expect(await account.invoke(Target.Arn, JSON.parse(Target.Input))).toEqual({ ticked: 2 });

  const trade = { price: "10.02", quantity: 300, time: "2026-03-02T09:30:00.000000000-05:00" };
  await eventually(() =>
    expect(account.busEvents.map(({ Detail }) => JSON.parse(Detail))).toMatchObject([trade, trade]),
  );
  const reports = () => account.posts.flatMap(({ messages = [] }) => messages).filter(({ type }) => type === "trade");
  await eventually(() => expect(reports()).toMatchObject([trade, trade]));
  for (const symbol of SYMBOLS) {
    expect((await account.call(alfa, "GET", `/v1/orders/${symbol}/1`)).order).toMatchObject({ executedQuantity: 300 });
    expect((await account.call(alfa, "GET", `/v1/symbols/${symbol}/trades`)).trades).toMatchObject([trade]);
  }
  await account.call(OPERATOR_KEY, "POST", "/v1/admin/clock", { speed: 0 });
  const quotes = [{ symbol: "ACME", ask: "10.05", askSize: 200 }];
  await account.call(OPERATOR_KEY, "POST", "/v1/admin/links", {
    kind: "simulated",
    name: "AWAY",
    symbols: ["ACME"],
    quotes,
  });
  await eventually(async () =>
    expect((await account.call(beta, "GET", "/v1/symbols/ACME/quote")).nbbo.ask).toBe("10.05"),
  );
  const routed = { symbol: "ACME", clientOrderId: "2", side: "buy", quantity: 200, price: "10.05", route: "SCAN" };
  await account.call(beta, "POST", "/v1/orders", routed);
  await eventually(async () => {
    expect((await account.call(beta, "GET", "/v1/orders/ACME/2")).order).toMatchObject({ status: "filled" });
    expect(account.calls).toContainEqual(expect.objectContaining({ name: "router", action: "dynamodb:DeleteItem" }));
  });
  await account.invoke(Target.Arn, JSON.parse(Target.Input));
  await account.socket("alfa", "DISCONNECT");
  for (const type of ["Update", "Delete"]) expect(await account.setUp(type)).toMatchObject({ Status: "SUCCESS" });
  expect((await account.call(alfa, "GET", "/v1/orders")).orders).toHaveLength(2);

  expect(account.calls.filter(({ allowed }) => !allowed)).toEqual([]);
  expect(account.failures).toEqual([]);
  expect(new Set(account.calls.map(({ name }) => name))).toEqual(new Set(stack.functions.map(({ name }) => name)));
  const sentTo = account.calls.filter(
    ({ name, action, resource }) => name === "api" && action === "sqs:SendMessage" && resource.endsWith(".fifo"),
  );
  expect(new Set(sentTo.map(({ resource }) => resource.split("-").at(-1)))).toEqual(
    new Set(["BRK_2eB.fifo", "shared.fifo"]),
  );
  expect(account.log()).not.toMatch(new RegExp(`${OPERATOR_KEY}|${alfa}|"ERROR"`));
});

it("refuses a call that a policy lacks, and tells CloudFormation why the setup failed", async () => {
  const functions = structuredClone(stack.functions);
  const setup = functions.find(({ name }) => name === "setup");
  setup.statements = setup.statements.filter(({ Action }) => Action !== "secretsmanager:GetSecretValue");
  const account = await start({ ...stack, functions });
  expect(await account.setUp("Create")).toMatchObject({
    Status: "FAILED",
    Reason: expect.stringContaining("AccessDenied"),
  });
  expect(account.calls.filter(({ allowed }) => !allowed)).toMatchObject([{ name: "setup" }]);
});
