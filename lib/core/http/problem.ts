import { STATUS_CODES } from "node:http";
import type { Cause } from "../../engine/events.ts";
import type { FieldProblem } from "../../protocol/validation.ts";
import type { ProblemBody } from "./schemas/problem.ts";

export interface ProblemDetails extends Partial<Omit<ProblemBody, "type" | "title" | "status" | "detail" | "reason">> {
  readonly headers?: Readonly<Record<string, string>>;
}

/** An error response. Thrown anywhere in a route, it becomes an RFC 9457 problem document. */
export class Problem extends Error {
  readonly document: ProblemBody;
  readonly headers: Readonly<Record<string, string>>;

  constructor(status: number, reason: string, detail: string, { headers = {}, ...more }: ProblemDetails = {}) {
    super(detail);
    this.name = "Problem";
    this.document = { type: "about:blank", title: STATUS_CODES[status] ?? "Error", status, detail, reason, ...more };
    this.headers = headers;
  }

  withHeaders(headers: Readonly<Record<string, string>>): Problem {
    const { status, reason, detail } = this.document;
    return new Problem(status, reason, detail, { ...this.document, headers: { ...this.headers, ...headers } });
  }
}

/** A problem with one field. `cause` continues a sentence that starts with the field's name. */
export function fieldProblem(status: number, reason: string, { field, cause }: FieldProblem): Problem {
  return new Problem(status, reason, `${field} ${cause}`, { errors: [{ field, cause }] });
}

export function malformedField(field: string, cause: string): Problem {
  return fieldProblem(400, "invalidInput", { field, cause });
}

export function matcherLate(): Problem {
  const detail = "The request is queued and will take effect, but the matcher has not answered yet";
  return new Problem(504, "matcherLate", `${detail}. The same request with the same Idempotency-Key gets the answer`);
}

export function unknownSymbol(status: 404 | 422, field: string, symbol: string): Problem {
  const cause = `${symbol} is not listed`;
  const detail = `${field} ${cause}`;
  return new Problem(status, "unknownSymbol", detail, { errors: [{ field, cause }], rule: null, message: detail });
}

/** A request that a rule forbids. */
export function ruleProblem({ reason, rule, message }: Cause): Problem {
  return new Problem(422, reason, message, { rule, message });
}
