import { bonds } from "./bonds.ts";
import { brut } from "./brut.ts";
import { evi } from "./evi.ts";
import { its } from "./its.ts";
import { montage } from "./montage.ts";
import { pilot } from "./pilot.ts";
import { supermontage } from "./supermontage.ts";

/** The attributes, listing fields, events and commands that the systems add, merged. */
export const SYSTEMS = {
  attributes: {
    ...supermontage.attributes,
    ...montage.attributes,
    ...its.attributes,
    ...brut.attributes,
    ...bonds.attributes,
    ...evi.attributes,
    ...pilot.attributes,
  },
  listing: {
    ...supermontage.listing,
    ...montage.listing,
    ...its.listing,
    ...brut.listing,
    ...bonds.listing,
    ...evi.listing,
    ...pilot.listing,
  },
  events: {
    ...supermontage.events,
    ...montage.events,
    ...its.events,
    ...brut.events,
    ...bonds.events,
    ...evi.events,
    ...pilot.events,
  },
  forPublic: {
    ...supermontage.forPublic,
    ...montage.forPublic,
    ...its.forPublic,
    ...brut.forPublic,
    ...bonds.forPublic,
    ...evi.forPublic,
    ...pilot.forPublic,
  },
  forOwner: {
    ...supermontage.forOwner,
    ...montage.forOwner,
    ...its.forOwner,
    ...brut.forOwner,
    ...bonds.forOwner,
    ...evi.forOwner,
    ...pilot.forOwner,
  },
  commands: [
    ...supermontage.commands,
    ...montage.commands,
    ...its.commands,
    ...brut.commands,
    ...bonds.commands,
    ...evi.commands,
    ...pilot.commands,
  ] as const,
};
