export type { BusListener } from "./bus.ts";
export type { LocalGateway } from "./gateway.ts";
export type { VenueKeys } from "./keys-file.ts";
export type { VenueOptions } from "./options.ts";
export { type LocalVenue, startVenue } from "./venue.ts";
