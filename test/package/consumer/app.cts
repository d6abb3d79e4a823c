// CommonJS, as `cdk init` makes an app.
import { App, Stack } from "aws-cdk-lib";
import { Rule } from "aws-cdk-lib/aws-events";
import { Crossbook } from "crossbook/stack";

const app = new App({ outdir: "cdk.out", analyticsReporting: false });
const stack = new Stack(app, "Consumer");
const { eventBus } = new Crossbook(stack, "Venue", { venue: { symbols: ["ACME"] } });
new Rule(stack, "Trades", { eventBus, eventPattern: { detailType: ["trade"] } });
app.synth();
