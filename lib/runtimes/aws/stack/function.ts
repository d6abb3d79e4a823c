import { join } from "node:path";
import { Duration, Stack, Stage } from "aws-cdk-lib";
import { PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, Function as LambdaFunction, RecursiveLoop, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, type RetentionDays } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
import type { Trigger } from "../../resources.ts";
import { bundleFunction } from "./bundle.ts";
import { exempt } from "./nag-exemption.ts";

export interface VenueFunctionProps {
  readonly trigger?: Trigger;
  readonly timeoutSeconds: number;
  readonly memoryMegabytes: number;
  readonly logRetention: RetentionDays;
  /** Texts to put beside the code, by file name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** These functions trigger each other all day, which Lambda would otherwise stop as a runaway loop. */
const LOOPING_TRIGGERS: readonly (Trigger | undefined)[] = [
  "commandQueues",
  "wakeUpQueue",
  "routerQueue",
  "journalStream",
];

/** `functions/NAME` with a role of its own, which at first may only write the function's log. */
export class VenueFunction extends LambdaFunction {
  constructor(scope: Construct, name: string, props: VenueFunctionProps) {
    const folder = join(Stage.of(scope)?.outdir ?? "cdk.out", "bundles", scope.node.addr, name);
    bundleFunction(name, folder, props.files);
    const logGroup = new LogGroup(scope, `${name}Log`, { retention: props.logRetention });
    const role = new Role(scope, `${name}Role`, { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
    super(scope, name, {
      code: Code.fromAsset(folder),
      handler: "index.handler",
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      timeout: Duration.seconds(props.timeoutSeconds),
      memorySize: props.memoryMegabytes,
      recursiveLoop: LOOPING_TRIGGERS.includes(props.trigger) ? RecursiveLoop.ALLOW : undefined,
      environment: { POWERTOOLS_SERVICE_NAME: Stack.of(scope).stackName },
      logGroup,
      role,
    });
    logGroup.grantWrite(role);
    exempt(this, "L1", "The runtime changes with a release of Crossbook, not with one of the CDK.");
  }

  allow(service: string, actions: readonly string[], arn: string): void {
    this.addToRolePolicy(
      new PolicyStatement({ actions: actions.map((action) => `${service}:${action}`), resources: [arn] }),
    );
  }

  /** Lets the role use a wildcard, for the reason given. */
  allowAll(service: string, actions: readonly string[], pattern: string, reason: string): void {
    this.allow(service, actions, pattern);
    if (this.role) exempt(this.role, "IAM5", reason);
  }
}
