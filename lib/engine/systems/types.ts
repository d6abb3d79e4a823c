// What the systems add to the engine's commands, events and state. All their fields are optional.

import { BONDS_COMMANDS, type BondsTypes } from "./bonds/types.ts";
import { BRUT_COMMANDS, type BrutTypes } from "./brut/types.ts";
import { EVI_COMMANDS, type EviTypes } from "./evi/types.ts";
import { ITS_COMMANDS, type ItsTypes } from "./its/types.ts";
import { MONTAGE_COMMANDS, type MontageTypes } from "./montage/types.ts";
import { PILOT_COMMANDS, type PilotTypes } from "./pilot/types.ts";
import { SUPERMONTAGE_COMMANDS, type SuperMontageTypes } from "./supermontage/types.ts";

type AnySystemTypes = SuperMontageTypes | MontageTypes | ItsTypes | BrutTypes | BondsTypes | EviTypes | PilotTypes;

type AnyOf<Part extends string, Of = AnySystemTypes> = Of extends Record<Part, infer Own> ? Own : never;
type AllOf<Part extends string> = Merged<AnyOf<Part> | Record<never, never>>;
type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export type SystemCommand = AnyOf<"command">;
export type SystemEvent = AnyOf<"event">;
export type SystemAttributes = AllOf<"attributes">;
export type SystemListing = AllOf<"listing">;
export type SystemNotes = AllOf<"notes">;
export type SystemState = AllOf<"state">;
export type SystemTransient = AllOf<"transient">;

export const SYSTEM_COMMANDS: readonly string[] = [
  ...SUPERMONTAGE_COMMANDS,
  ...MONTAGE_COMMANDS,
  ...ITS_COMMANDS,
  ...BRUT_COMMANDS,
  ...BONDS_COMMANDS,
  ...EVI_COMMANDS,
  ...PILOT_COMMANDS,
];
