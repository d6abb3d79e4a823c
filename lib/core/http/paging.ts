import { InvalidInput } from "../../protocol/validation.ts";

export interface Paged<View, Next = string> {
  readonly items: View[];
  /** Null on the last page. */
  readonly next: Next | null;
}

export function invalidCursor(): InvalidInput {
  return new InvalidInput([{ field: "after", cause: "must be the `next` of an earlier page of this list" }]);
}
