// What the systems add to the engine's commands, events and state. All their fields are optional.

import { BONDS_COMMANDS, type BondsContract } from "./bonds/contract.ts";
import { BRUT_COMMANDS, type BrutContract } from "./brut/contract.ts";
import { EVI_COMMANDS, type EviContract } from "./evi/contract.ts";
import { ITS_COMMANDS, type ItsContract } from "./its/contract.ts";
import { MONTAGE_COMMANDS, type MontageContract } from "./montage/contract.ts";
import { PILOT_COMMANDS, type PilotContract } from "./pilot/contract.ts";
import { SUPERMONTAGE_COMMANDS, type SuperMontageContract } from "./supermontage/contract.ts";

type Contract =
  SuperMontageContract | MontageContract | ItsContract | BrutContract | BondsContract | EviContract | PilotContract;

type AnyOf<Part extends string, Of = Contract> = Of extends Record<Part, infer Own> ? Own : never;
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
