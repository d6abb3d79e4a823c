import { createHash } from "node:crypto";
import { CustomResource, Duration, RemovalPolicy } from "aws-cdk-lib";
import type { RetentionDays } from "aws-cdk-lib/aws-logs";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Construct } from "constructs";
import type { VenueConfig } from "../../../core/venue/config.ts";
import { type SetupProperties, VENUE_FILE } from "../deployment.ts";
import { VenueFunction } from "./function.ts";
import { exempt } from "./nag-exemption.ts";
import { grant, type Resources } from "./permissions.ts";

const TIMEOUT_SECONDS = 600;

/** Generates the first operator key, and writes it and the venue file into the venue's table at each deployment. */
export class Setup extends Construct {
  readonly operatorKey: Secret;

  constructor(scope: Construct, id: string, config: VenueConfig, resources: Resources, logRetention: RetentionDays) {
    super(scope, id);
    this.operatorKey = new Secret(this, "OperatorKey", {
      description: "The first operator key of a Crossbook venue",
      generateSecretString: { passwordLength: 48, excludePunctuation: true },
      removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE,
    });
    exempt(this.operatorKey, "SMG4", "Keys are replaced through the API, which knows only this one's hash.");

    // The file travels with the code, as thousands of symbols would not fit in a template.
    const text = JSON.stringify(config);
    const files = { [VENUE_FILE]: text };
    const fn = new VenueFunction(this, "setup", {
      timeoutSeconds: TIMEOUT_SECONDS,
      memoryMegabytes: 512,
      logRetention,
      files,
    });
    grant(fn, { tables: { venue: ["GetItem", "Query", "PutItem"] } }, resources);
    fn.allow("secretsmanager", ["GetSecretValue"], this.operatorKey.secretArn);

    const properties: SetupProperties = {
      operatorKeySecret: this.operatorKey.secretArn,
      venueDigest: createHash("sha256").update(text).digest("hex"),
    };
    new CustomResource(this, "Resource", {
      resourceType: "Custom::CrossbookVenue",
      serviceToken: fn.functionArn,
      serviceTimeout: Duration.seconds(TIMEOUT_SECONDS + 60),
      properties: { ...properties },
    });
  }
}
