import type { Feature } from "../core/feature.ts";
import { clearing } from "./clearing/index.ts";
import { complaints } from "./complaints/index.ts";
import { marketData } from "./market-data/index.ts";
import { members } from "./members/index.ts";
import { operations } from "./operations/index.ts";
import { orders } from "./orders/index.ts";
import { risk } from "./risk/index.ts";
import { routing } from "./routing/index.ts";
import { surveillance } from "./surveillance/index.ts";

/** Every feature. Hooks run in this order, so a member's standing is checked before its risk controls. */
export const FEATURES: readonly Feature[] = [
  orders,
  marketData,
  members,
  risk,
  routing,
  complaints,
  clearing,
  surveillance,
  operations,
];
