import type { TimeInForce } from "../commands.ts";
import type { Phase } from "../events.ts";

export type Phases = Readonly<Record<Phase, boolean>>;

export function during(...phases: Phase[]): Phases {
  const has = (phase: Phase): boolean => phases.includes(phase);
  return {
    closed: has("closed"),
    entryOnly: has("entryOnly"),
    preMarket: has("preMarket"),
    marketHours: has("marketHours"),
    postMarket: has("postMarket"),
  };
}

/** One paragraph of Rule 4703(a). */
export interface Lifetime {
  readonly name: TimeInForce;
  readonly rule: string;
  readonly enteredIn: Phases;
  /** When it stands in the continuous book. At other times it waits. */
  readonly inForceIn: Phases;
  readonly expires: "atClose" | "atEnd" | "afterYear" | "never";
  /** What it becomes if it is entered after the close. */
  readonly afterClose: TimeInForce | null;
  /** Whether it may say `expireAt`. SHEX must. */
  readonly takesExpireAt: boolean;
  /** Rule 4703(a)(1). */
  readonly immediate: boolean;
}

export type TimesInForce = Readonly<Partial<Record<TimeInForce, Lifetime>>>;
type LifetimeFields = Pick<Lifetime, "rule" | "enteredIn" | "inForceIn" | "expires"> &
  Partial<Pick<Lifetime, "afterClose" | "takesExpireAt">>;

/** Every lifetime gets every field, in one order, so that the engine's reads of them stay fast. */
export function timesInForce(table: Partial<Record<TimeInForce, LifetimeFields>>): TimesInForce {
  const lifetimes = Object.entries(table).map(([name, terms]) => {
    const { rule, enteredIn, inForceIn, expires, afterClose = null, takesExpireAt = false } = terms;
    const immediate = name.endsWith("IOC");
    return [name, { name, rule, enteredIn, inForceIn, expires, afterClose, takesExpireAt, immediate }];
  });
  return Object.fromEntries(lifetimes);
}
