import { AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import {
  HttpApi,
  HttpRoute,
  HttpRouteKey,
  HttpStage,
  LogGroupLogDestination,
  WebSocketApi,
  WebSocketStage,
} from "aws-cdk-lib/aws-apigatewayv2";
import { HttpLambdaIntegration, WebSocketLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup, type RetentionDays } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import { exempt } from "./nag-exemption.ts";

export interface Throttle {
  /** Requests a second. */
  readonly rateLimit: number;
  readonly burstLimit: number;
}

const DEFAULT_THROTTLE: Throttle = { rateLimit: 1_000, burstLimit: 2_000 };

/** Headers are left out because they hold keys, and paths because they hold users' text. */
const ACCESS_LOG = {
  requestId: "$context.requestId",
  time: "$context.requestTime",
  ip: "$context.identity.sourceIp",
  method: "$context.httpMethod",
  status: "$context.status",
  millis: "$context.responseLatency",
};

/** The HTTP API and the WebSocket API. Each hands everything to one function, which routes and checks keys. */
export class ApiGateways extends Construct {
  readonly http: HttpApi;
  readonly streamStage: WebSocketStage;
  readonly apiUrl: string;
  readonly streamUrl: string;
  private readonly webSocket: WebSocketApi;

  constructor(scope: Construct, id: string, throttle: Throttle = DEFAULT_THROTTLE, retention: RetentionDays) {
    super(scope, id);
    this.http = new HttpApi(this, "Http", { createDefaultStage: false });
    new HttpStage(this, "HttpStage", {
      httpApi: this.http,
      autoDeploy: true,
      throttle,
      accessLogSettings: {
        destination: new LogGroupLogDestination(new LogGroup(this, "AccessLog", { retention })),
        format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
      },
    });
    this.webSocket = new WebSocketApi(this, "WebSocket");
    const stage = { webSocketApi: this.webSocket, stageName: "stream", autoDeploy: true, throttle };
    this.streamStage = new WebSocketStage(this, "StreamStage", stage);
    this.apiUrl = this.http.apiEndpoint;
    this.streamUrl = this.streamStage.url;
    exempt(
      this.streamStage,
      "APIG1",
      "WebSocket logs need a role set for the whole account, which is not ours to set.",
    );
    exempt(this, "APIG4", "The functions check each key against the venue's table, and market data is public.");
  }

  serveHttp(handler: IFunction): void {
    const integration = new HttpLambdaIntegration("Api", handler);
    new HttpRoute(this, "HttpRoute", { httpApi: this.http, routeKey: HttpRouteKey.DEFAULT, integration });
  }

  serveSockets(handler: IFunction): void {
    // An integration lets only its first route invoke the function, so each route has its own.
    for (const route of ["$connect", "$disconnect", "$default"]) {
      this.webSocket.addRoute(route, { integration: new WebSocketLambdaIntegration(route.slice(1), handler) });
    }
  }
}
