export { type MoldOptions, MoldServer } from "./server.ts";
export { parseDestination } from "./socket.ts";
