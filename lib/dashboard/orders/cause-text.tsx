import type { Cause } from "../../engine/events.ts";

/** Why the venue did something, and under which rule. */
export function CauseText({ cause: { rule, message } }: { readonly cause: Pick<Cause, "rule" | "message"> }) {
  return (
    <span class="cause">
      {rule && <b>Rule {rule} </b>}
      {message.replace(` (${rule})`, "")}
    </span>
  );
}
