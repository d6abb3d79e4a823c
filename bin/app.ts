// The CDK app. It builds one stack from the context values `name` and `venue`, and checks it with cdk-nag.

import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { readVenueFile } from "../lib/core/venue/venue-file.ts";
import { CrossbookStack } from "../lib/runtimes/aws/stack/index.ts";

const app = new App();
try {
  new CrossbookStack(app, app.node.getContext("name"), { venue: await readVenueFile(app.node.getContext("venue")) });
} catch (error) {
  console.error(`crossbook: ${(error as Error).message}`);
  process.exit(1);
}
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
