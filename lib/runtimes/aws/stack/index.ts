export type { VenueFile } from "../../../core/venue/config.ts";
export { Crossbook, type CrossbookProps } from "./crossbook.ts";
export { CrossbookStack, type CrossbookStackProps } from "./stack.ts";
