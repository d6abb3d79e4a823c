import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { devNull } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { followGuide, type Guide } from "../docs/guides-runner.ts";
import { ROOT } from "../docs/markdown.ts";

/** Writes outputs.json with the names of the template's outputs. The guide's local venue stands in for the deployed one. */
const WRITE_OUTPUTS = `node -e '
  const names = Object.keys(require("./cdk.out/Crossbook.template.json").Outputs);
  const outputs = names.map((name) => [name, name === "DashboardUrl" ? process.env.CROSSBOOK_URL : name]);
  fs.writeFileSync("outputs.json", JSON.stringify({ Crossbook: Object.fromEntries(outputs) }));
'`;

const GUIDES: Guide[] = [
  {
    page: "deploy.md",
    standIns: {
      // Bootstrapping has no arguments of its own to check, so one synthesis stands in for both commands.
      "npx cdk bootstrap\nnpx cdk deploy": "npx cdk synth --quiet",
      "--outputs-file outputs.json": `; ${WRITE_OUTPUTS}`,
      'aws secretsmanager get-secret-value --secret-id "$SECRET" --query SecretString --output text': `
        test "$SECRET" = OperatorKeySecret && node -p 'require("./trial/keys.json").operator'`,
    },
  },
  { page: "replay-a-day.md", files: ["../shared/data/lobster/AAPL_2012-06-21_34200000_37800000_message_50.csv.gz"] },
  { page: "opening-cross.md" },
  { page: "test-in-ci.md" },
  { page: "fix.md" },
];

/** The tests of the demo run this guide's bot. */
const TESTED_ELSEWHERE = ["bots.md"];

/** The CDK asks AWS whose credentials it has, even to synthesize. It is sent here, and refused. */
const aws = createServer((_, response) => response.writeHead(403).end());
beforeAll(() => once(aws.listen(0, "127.0.0.1"), "listening"));
afterAll(() => void aws.close());

function offlineAws() {
  return {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${aws.address().port}`,
    AWS_ACCESS_KEY_ID: "dummy",
    AWS_SECRET_ACCESS_KEY: "dummy",
    AWS_REGION: "us-east-1",
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
    CDK_DISABLE_VERSION_CHECK: "true",
    CDK_HOME: ".cdk",
  };
}

test("every guide is tested", () => {
  const tested = [...GUIDES.map(({ page }) => page), ...TESTED_ELSEWHERE];
  expect(tested).toEqual(expect.arrayContaining(readdirSync(join(ROOT, "docs/guides"))));
});

test.concurrent.for(GUIDES)("$page runs, and prints what it shows", (guide, context) =>
  followGuide(guide, offlineAws(), context),
);
