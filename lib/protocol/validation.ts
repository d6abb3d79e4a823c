import type { z } from "zod";
import { type Command, commandSchema } from "./commands.ts";

export interface FieldProblem {
  /** Such as `price` or `commands[3].side`. Empty where the whole input is at fault. */
  readonly field: string;
  /** Completes a sentence that begins with the field's name, such as "is required". */
  readonly cause: string;
}

/** Input that is malformed, as opposed to a command that the rules refuse. */
export class InvalidInput extends Error {
  readonly problems: readonly FieldProblem[];

  constructor(problems: readonly FieldProblem[]) {
    super(problems.map(({ field, cause }) => `${field || "the input"} ${cause}`).join("; "));
    this.name = "InvalidInput";
    this.problems = problems;
  }
}

const MAX_QUOTED_LENGTH = 40;
const MAX_PROBLEMS = 20;

function truncate(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

function pathText(path: readonly PropertyKey[]): string {
  const steps = path.map((step) =>
    typeof step === "number" ? `[${step}]` : `.${JSON.stringify(truncate(String(step))).slice(1, -1)}`,
  );
  return steps.join("").replace(/^\./, "");
}

function valueAt(input: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((value, step) => (value as Record<PropertyKey, unknown> | null | undefined)?.[step], input);
}

function problemsOf(issue: z.core.$ZodIssue, input: unknown): FieldProblem[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({ field: pathText([...issue.path, key]), cause: "is not a known field" }));
  }
  const value = valueAt(input, issue.path);
  const quotable = value === null || ["string", "number", "boolean"].includes(typeof value);
  const found = quotable ? `, not ${truncate(JSON.stringify(value))}` : "";
  return [{ field: pathText(issue.path), cause: issue.message + found }];
}

/** The message for an issue that the field's own schema has no message for. */
function defaultCause(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is required";
  if (issue.code === "invalid_type") return `must be ${/^[aeiou]/.test(issue.expected) ? "an" : "a"} ${issue.expected}`;
  if (issue.code === "invalid_union" && Array.isArray(issue.options))
    return `must be one of ${issue.options.join(", ")}`;
  if (issue.code !== "too_big" && issue.code !== "too_small") return undefined;
  const bound = issue.code === "too_big" ? `at most ${issue.maximum}` : `at least ${issue.minimum}`;
  if (issue.origin === "array") return `must have ${bound} items`;
  return issue.origin === "string" ? `must have ${bound} characters` : `must be ${bound}`;
}

/** Returns the parsed input, or throws `InvalidInput` with each field and cause. */
export function validate<T>(schema: z.ZodType<T>, input: unknown): T {
  const quick = schema.safeParse(input);
  if (quick.success) return quick.data;
  const issues = schema.safeParse(input, { error: defaultCause }).error?.issues ?? [];
  throw new InvalidInput(issues.flatMap((issue) => problemsOf(issue, input)).slice(0, MAX_PROBLEMS));
}

export function parseCommand(input: unknown): Command {
  return validate(commandSchema, input);
}
