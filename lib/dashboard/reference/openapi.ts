// As much of OpenAPI 3.1 as the venue's own document uses.

export interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly oneOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly default?: unknown;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly maxLength?: number;
  readonly maxItems?: number;
}

interface Parameter {
  readonly name: string;
  readonly in: "path" | "query" | "header";
  readonly required?: boolean;
  readonly description?: string;
  readonly schema: Schema;
}

interface Body {
  readonly description?: string;
  readonly content?: Readonly<Record<string, { readonly schema: Schema }>>;
}

interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly description: string;
  readonly security: readonly object[];
  readonly parameters: readonly Parameter[];
  readonly requestBody?: Body;
  readonly responses: Readonly<Record<string, Body>>;
}

export type Schemas = Readonly<Record<string, Schema>>;

export interface OpenApi {
  readonly paths: Readonly<Record<string, Readonly<Record<string, Operation>>>>;
  readonly components: { readonly schemas: Schemas };
}

export const AUDIENCES = ["Market data", "Members", "Operator"] as const;

export interface Endpoint extends Operation {
  readonly method: string;
  readonly path: string;
  readonly audience: (typeof AUDIENCES)[number];
}

export function endpointsOf({ paths }: OpenApi): Endpoint[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]): Endpoint => {
      const needsKey = operation.security.length > 0 && operation.security.every((requirement) => "key" in requirement);
      const audience = path.startsWith("/v1/admin") ? "Operator" : needsKey ? "Members" : "Market data";
      return { ...operation, method: method.toUpperCase(), path, audience };
    }),
  );
}

export function schemaOf(body: Body | undefined): Schema | undefined {
  return Object.values(body?.content ?? {})[0]?.schema;
}

function nameOf({ $ref }: Schema): string | undefined {
  return $ref?.split("/").at(-1);
}

export function resolve(schema: Schema, schemas: Schemas): Schema {
  return { ...schemas[nameOf(schema) ?? ""], ...schema };
}

/** The objects that a value may be or hold: one, one for each case of a union, or none for a plain value. */
export function objectsIn(given: Schema, schemas: Schemas): Schema[] {
  const schema = resolve(given, schemas);
  if (schema.properties) return [schema];
  const inner = schema.items ? [schema.items] : (schema.oneOf ?? schema.anyOf ?? []);
  return inner.flatMap((each) => objectsIn(each, schemas));
}

/** A type as TypeScript would write it. */
export function typeText(schema: Schema): string {
  const cases = schema.oneOf ?? schema.anyOf;
  if (cases) return [...new Set(cases.map(typeText))].join(" | ");
  if (schema.const !== undefined) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.items)
    return typeText(schema.items)
      .replace(/^(.* \| .*)$/, "($1)")
      .concat("[]");
  return nameOf(schema) ?? [schema.type ?? "any"].flat().join(" | ");
}

/** A field's limits in words. The bounds of a safe integer are left out, as they are no real limit. */
export function limitsOf({ minimum, maximum, maxLength, maxItems, default: defaultValue }: Schema): string {
  const isBound = (bound?: number) => bound !== undefined && Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  return [
    isBound(minimum) && `from ${minimum}`,
    isBound(maximum) && `up to ${maximum}`,
    maxLength && `up to ${maxLength} characters`,
    maxItems && `up to ${maxItems} items`,
    defaultValue !== undefined && `${JSON.stringify(defaultValue)} by default`,
  ]
    .filter(Boolean)
    .join(", ");
}
