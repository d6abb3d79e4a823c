import { it } from "vitest";

/** A long test of size or endurance. It runs where `SOAK` is set, as in `.ci/run`. */
export const soak = it.runIf(process.env.SOAK);
