// The custom resource that writes the venue file and the first operator key into the tables at each deployment.

import { join } from "node:path";
import { GetSecretValueCommand, SecretsManagerClient } from "@aws-sdk/client-secrets-manager";
import type { CloudFormationCustomResourceEvent } from "aws-lambda";
import type { Services } from "../../core/services.ts";
import { parseVenueConfig } from "../../core/venue/config.ts";
import { setUpVenue } from "../../core/venue/setup.ts";
import { readVenueFile } from "../../core/venue/venue-file.ts";

/** The name of the venue file in the setup function's bundle. */
export const VENUE_FILE = "venue.json";

export interface SetupProperties {
  readonly operatorKeySecret: string;
  /** Changes with the venue file, so that CloudFormation calls again. */
  readonly venueDigest: string;
}

export type SetupEvent = CloudFormationCustomResourceEvent<SetupProperties>;

/** CloudFormation takes an answer of at most 4 KB. */
const MAX_REASON_CHARACTERS = 500;

/** The answer goes to S3, which can fail briefly. Without an answer, the deployment hangs and rolls back. */
const MAX_ATTEMPTS = 5;
const TIMEOUT_MILLIS = 10_000;

/** Sets the venue up for CloudFormation, and tells it the outcome. Deleting the stack touches no data. */
export async function deployVenue(services: Services, event: SetupEvent): Promise<void> {
  let outcome: object = { Status: "SUCCESS" };
  try {
    if (event.RequestType !== "Delete") await setUp(services, event.ResourceProperties);
  } catch (error) {
    services.logger.error("The venue was not set up", { error });
    outcome = { Status: "FAILED", Reason: String(error).slice(0, MAX_REASON_CHARACTERS) };
  }
  const { StackId, RequestId, LogicalResourceId } = event;
  const answer = { ...outcome, StackId, RequestId, LogicalResourceId, PhysicalResourceId: LogicalResourceId };
  for (let attempt = 1; ; attempt++) {
    try {
      return await sendResponse(event.ResponseURL, answer);
    } catch (error) {
      if (attempt === MAX_ATTEMPTS) throw error;
      await services.sleep(250 * 2 ** attempt);
    }
  }
}

async function sendResponse(url: string, answer: object): Promise<void> {
  // The body is bytes, because a string would add a content type that the URL was not signed for.
  const body = Buffer.from(JSON.stringify(answer));
  const response = await fetch(url, { method: "PUT", body, signal: AbortSignal.timeout(TIMEOUT_MILLIS) });
  if (!response.ok) throw new Error(`CloudFormation refused the outcome with status ${response.status}`);
}

async function setUp(services: Services, { operatorKeySecret }: SetupProperties): Promise<void> {
  const file = await readVenueFile(join(process.env.LAMBDA_TASK_ROOT ?? ".", VENUE_FILE));
  const secret = await new SecretsManagerClient().send(new GetSecretValueCommand({ SecretId: operatorKeySecret }));
  if (!secret.SecretString) throw new Error("The operator key's secret is empty");
  await setUpVenue(services, parseVenueConfig(file), secret.SecretString);
}
