export { DEMO_SYMBOLS } from "../../research/agents/symbols.ts";
export type { DemoOptions } from "./demo-market.ts";
export { type LiveOptions as StartBotsOptions, type RunningBots, startBots } from "./live.ts";
export { type RunOptions as RunDemoOptions, runDemo } from "./run.ts";
