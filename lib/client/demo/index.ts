export { DEMO_SYMBOLS } from "../../research/agents/symbols.ts";
export type { DemoOptions } from "./demo-market.ts";
export { type RunDemoOptions, runDemo } from "./run-demo.ts";
export { type RunningBots, type StartBotsOptions, startBots } from "./start-bots.ts";
