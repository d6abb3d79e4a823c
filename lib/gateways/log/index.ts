export { SessionLog } from "./session-log.ts";
