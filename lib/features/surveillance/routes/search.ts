// What the routes for alerts and for trails share: both search a journal, for as long as the call allows.

import { Problem } from "../../../core/http/problem.ts";
import { type Call, millisLeft } from "../../../core/http/route.ts";

export const SEARCHING =
  "The journal is long, and is still being searched. The same request goes on from where this one ended";
export function stillSearching(): Problem {
  return new Problem(503, "stillSearching", SEARCHING, { headers: { "retry-after": "0" } });
}

/** A search stops while a third of the call's time is left, in which to save its progress and answer. */
export function searchDeadlineCheck(call: Call): () => boolean {
  const reserveMillis = millisLeft(call) / 3;
  return () => millisLeft(call) > reserveMillis;
}
