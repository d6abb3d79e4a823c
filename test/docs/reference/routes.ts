import { code, GENERATED, page, wrap } from "./page.ts";

const INTRODUCTION = `# Routes

These are the routes of the [REST API](api.md). For their parameters, bodies and answers, open the dashboard's reference
page or fetch the OpenAPI document:

\`\`\`sh
curl http://127.0.0.1:4757/v1/openapi.json
\`\`\`

Parentheses say whose key a route needs: a member's, the operator's, or either. The other routes need none.
${GENERATED}`;

/** An operation's description opens with one of these sentences. */
const CALLERS = {
  "Needs no key": "",
  "Needs a key, of any role": " (either)",
  "Needs a member's key": " (member)",
  "Needs an operator's key": " (operator)",
};

function route({ method, path, summary, description }) {
  const caller = Object.keys(CALLERS).find((sentence) => description.startsWith(sentence));
  if (caller === undefined) throw new Error(`${method} ${path} does not say who may call it`);
  return wrap(`- ${code(`${method.toUpperCase()} ${path}`)}${CALLERS[caller]}: ${summary}.`, "  ");
}

const tagOf = ({ tags }) => tags?.[0] ?? "other";

export function routesPage({ paths }) {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ method, path, ...operation })),
  );
  const sections = [...new Set(operations.map(tagOf))].map((tag) => [
    `## ${tag[0].toUpperCase()}${tag.slice(1)}`,
    operations
      .filter((operation) => tagOf(operation) === tag)
      .map(route)
      .join("\n"),
  ]);
  return page(INTRODUCTION, sections);
}
