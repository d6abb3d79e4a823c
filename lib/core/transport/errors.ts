export interface ProblemDocument {
  readonly status: number;
  readonly reason: string;
  readonly detail: string;
  /** The paragraph of the rulebook, where the rules refused. */
  readonly rule?: string | null;
  readonly errors?: readonly { readonly field: string; readonly cause: string }[];
}

/** The venue answered with an error. */
export class VenueRefusal extends Error {
  readonly problem: ProblemDocument;

  constructor(problem: ProblemDocument) {
    super(`the venue answered ${problem.status}: ${problem.detail}`);
    this.name = "VenueRefusal";
    this.problem = problem;
  }
}

/** No answer came, so the request may or may not have taken effect. */
export class VenueUnreachable extends Error {
  constructor(url: string, cause: unknown) {
    const inner = cause instanceof Error && cause.cause instanceof Error ? cause.cause : cause;
    const { message, code } = inner as { message?: string; code?: unknown };
    super(`no answer from ${url}: ${message || code}`, { cause });
    this.name = "VenueUnreachable";
  }
}
