import { Names, RemovalPolicy, Stack } from "aws-cdk-lib";
import {
  AllowedMethods,
  type BehaviorOptions,
  CachePolicy,
  Distribution,
  Function as EdgeFunction,
  FunctionCode,
  FunctionEventType,
  HeadersFrameOption,
  HeadersReferrerPolicy,
  OriginRequestPolicy,
  ResponseHeadersPolicy,
  S3OriginAccessControl,
  ViewerProtocolPolicy,
} from "aws-cdk-lib/aws-cloudfront";
import { HttpOrigin, S3BucketOrigin } from "aws-cdk-lib/aws-cloudfront-origins";
import { LogGroup, type RetentionDays } from "aws-cdk-lib/aws-logs";
import { BlockPublicAccess, Bucket, BucketEncryption } from "aws-cdk-lib/aws-s3";
import { BucketDeployment, CacheControl, Source } from "aws-cdk-lib/aws-s3-deployment";
import { Construct } from "constructs";
import { builtPath } from "../../../core/platform/built-path.ts";
import { DASHBOARD_HEADERS } from "../../dashboard-headers.ts";
import type { ApiGateways } from "./api-gateways.ts";
import { exempt } from "./nag-exemption.ts";

/** The dashboard's files and both APIs under one CloudFront address, so that the page talks to no other host. */
export class Dashboard extends Construct {
  readonly url: string;

  constructor(scope: Construct, id: string, apis: ApiGateways, retention: RetentionDays) {
    super(scope, id);
    const bucket = new Bucket(this, "Files", {
      encryption: BucketEncryption.S3_MANAGED,
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    // CloudFront's names are for the whole account, and a stack of the same name may stand in another region.
    const name = `${Names.uniqueResourceName(this, { maxLength: 40 })}-${Stack.of(this).region}`;
    const originAccessControl = new S3OriginAccessControl(this, "Access", { originAccessControlName: name });
    const headers = new ResponseHeadersPolicy(this, "Headers", {
      responseHeadersPolicyName: name,
      securityHeadersBehavior: {
        contentSecurityPolicy: { contentSecurityPolicy: DASHBOARD_HEADERS["content-security-policy"], override: true },
        contentTypeOptions: { override: true },
        frameOptions: { frameOption: HeadersFrameOption.DENY, override: true },
        referrerPolicy: { referrerPolicy: HeadersReferrerPolicy.NO_REFERRER, override: true },
      },
    });
    // A WebSocket API answers at its stage's name alone.
    const toStage = new EdgeFunction(this, "ToStage", {
      code: FunctionCode.fromInline(
        `function handler(event) { event.request.uri = "/${apis.streamStage.stageName}"; return event.request; }`,
      ),
    });
    const distribution = new Distribution(this, "Distribution", {
      defaultRootObject: "index.html",
      defaultBehavior: {
        origin: S3BucketOrigin.withOriginAccessControl(bucket, { originAccessControl }),
        viewerProtocolPolicy: ViewerProtocolPolicy.REDIRECT_TO_HTTPS,
        responseHeadersPolicy: headers,
      },
      additionalBehaviors: {
        "/v1/stream": {
          ...this.proxyTo(apis.streamStage.api.apiId),
          functionAssociations: [{ function: toStage, eventType: FunctionEventType.VIEWER_REQUEST }],
        },
        "/v1/*": this.proxyTo(apis.http.apiId),
      },
    });
    const deployment = new BucketDeployment(this, "Deployment", {
      sources: [Source.asset(builtPath("dashboard"))],
      destinationBucket: bucket,
      cacheControl: [CacheControl.noCache()],
      retainOnDelete: false,
      logGroup: new LogGroup(this, "DeploymentLog", { retention }),
    });
    this.url = `https://${distribution.distributionDomainName}`;

    exempt(bucket, "S1", "The bucket holds the dashboard's public files alone.");
    exempt(distribution, "CFR1", "Where a venue may be used from is for its operator to say.");
    exempt(distribution, "CFR2", "A firewall costs a monthly fee. The APIs are throttled and check every key.");
    exempt(distribution, "CFR3", "The HTTP API keeps the access log.");
    exempt(distribution, "CFR4", "CloudFront's own certificate allows no choice of TLS versions.");
    const copier = deployment.handlerRole.node.scope ?? deployment;
    for (const rule of ["IAM4", "IAM5", "L1"]) exempt(copier, rule, "It is the CDK's own function for copying files.");
  }

  private proxyTo(apiId: string): BehaviorOptions {
    const { region, urlSuffix } = Stack.of(this);
    return {
      origin: new HttpOrigin(`${apiId}.execute-api.${region}.${urlSuffix}`),
      allowedMethods: AllowedMethods.ALLOW_ALL,
      cachePolicy: CachePolicy.CACHING_DISABLED,
      originRequestPolicy: OriginRequestPolicy.ALL_VIEWER_EXCEPT_HOST_HEADER,
      viewerProtocolPolicy: ViewerProtocolPolicy.HTTPS_ONLY,
    };
  }
}
