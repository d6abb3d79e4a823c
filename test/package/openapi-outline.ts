/** An OpenAPI document without its prose: a line for each parameter, answer and field. */

const PROSE = ["description", "title", "examples", "id"];
const SHAPE = ["$ref", "type", "const", "enum", "anyOf", "oneOf", "items", "properties", "required"];

const isEmpty = (value) => typeof value === "object" && value !== null && Object.keys(value).length === 0;
const sorted = (record = {}) => Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));

/** Every keyword that the shape does not show, so that a tighter bound is seen too. */
function constraints(schema) {
  const shown = sorted(schema)
    .filter(([keyword]) => !PROSE.includes(keyword) && !SHAPE.includes(keyword))
    .filter(([, value]) => Math.abs(value) !== Number.MAX_SAFE_INTEGER)
    .map(([keyword, value]) => {
      if (keyword === "additionalProperties" && value === false) return "closed";
      if (keyword === "pattern") return `/${value}/`;
      const holdsSchema = keyword === "additionalProperties" || keyword === "propertyNames";
      return `${keyword} ${holdsSchema ? inline(value) : JSON.stringify(value)}`;
    });
  return shown.length > 0 ? `(${shown.join(", ")})` : "";
}

function fields({ properties, required = [] }) {
  return sorted(properties).map(([name, field]) => `${name}${required.includes(name) ? "" : "?"}: ${inline(field)}`);
}

function shape(schema) {
  const choices = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return schema.$ref.split("/").at(-1);
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join("|");
  if (choices) return choices.map(inline).join(" | ");
  if (schema.items) return `[${inline(schema.items)}]`;
  if (schema.properties) return `{ ${fields(schema).join("; ")} }`;
  return [schema.type ?? "unknown"].flat().join(" | ");
}

function inline(schema) {
  return isEmpty(schema) ? "unknown" : shape(schema) + constraints(schema);
}

function block(label, schema) {
  const choices = schema.anyOf ?? schema.oneOf;
  if (!choices && !schema.properties) return [`${label} ${inline(schema)}`];
  const lines = choices ? choices.flatMap((choice) => block("|", choice)) : fields(schema);
  return [`${label} ${constraints(schema)}`.trimEnd(), ...lines.map((line) => `  ${line}`)];
}

function operation(method, path, { operationId, description, parameters, requestBody, responses }) {
  const contents = (label, { content }) =>
    sorted(content).flatMap(([type, { schema }]) => block(`${label} ${type}`, schema));
  const isProblem = ([, { content }]) => "application/problem+json" in content;
  const answers = sorted(responses);
  const lines = [
    description,
    ...parameters.map(
      ({ in: location, name, required, schema }) => `${location} ${name}${required ? "" : "?"}: ${inline(schema)}`,
    ),
    ...(requestBody ? contents(requestBody.required ? "body" : "body?", requestBody) : []),
    ...answers.filter((answer) => !isProblem(answer)).flatMap(([status, answer]) => contents(status, answer)),
    ["problems", ...answers.filter(isProblem).map(([status]) => status)].join(" "),
  ];
  return [`${method.toUpperCase()} ${path} ${operationId}`, ...lines.map((line) => `  ${line}`)].join("\n");
}

export function outlineOfApi({ openapi, info, paths, components }) {
  const parts = [
    `OpenAPI ${openapi}, version ${info.version}, ${JSON.stringify(components.securitySchemes)}`,
    ...sorted(paths).flatMap(([path, methods]) => sorted(methods).map(([method, one]) => operation(method, path, one))),
    ...sorted(components.schemas).map(([name, schema]) => block(name, schema).join("\n")),
  ];
  return `${parts.join("\n\n")}\n`;
}
