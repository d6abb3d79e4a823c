import { type Endpoint, type Schemas, schemaOf } from "./openapi.ts";
import { Collapsible, Description, Property, SchemaFields } from "./schema.tsx";

export function Method({ method }: { readonly method: string }) {
  return <span class={`method method-${method.toLowerCase()}`}>{method}</span>;
}

function curlCommand({ method, path, audience, requestBody }: Endpoint): string {
  const url =
    location.origin +
    path.replace(/\{(\w+)\}/g, (_all, name: string) => `$${name.replace(/[A-Z]/g, "_$&").toUpperCase()}`);
  return [
    `curl ${method === "GET" ? "" : `-X ${method} `}"${url}"`,
    audience !== "Market data" && '-H "Authorization: Bearer $KEY"',
    requestBody && method !== "DELETE" && "-d @body.json",
  ]
    .filter(Boolean)
    .join(" \\\n  ");
}

export function EndpointPage({ endpoint, schemas }: { readonly endpoint: Endpoint; readonly schemas: Schemas }) {
  const { method, path, summary, description, parameters, requestBody, responses } = endpoint;
  const body = schemaOf(requestBody);
  return (
    <article class="endpoint">
      <h3>{summary}</h3>
      <p>
        <Method method={method} /> <code>{path}</code>
      </p>
      <p class="muted">{description}</p>
      <pre>{curlCommand(endpoint)}</pre>
      {parameters.length > 0 && <h4>Parameters</h4>}
      {parameters.map(({ name, in: parameterLocation, required, description, schema }) => (
        <Property
          key={`${parameterLocation} ${name}`}
          name={name}
          note={required ? parameterLocation : `${parameterLocation}, optional`}
          schema={{ description, ...schema }}
          schemas={schemas}
        />
      ))}
      {body && <h4>Body</h4>}
      {body && <SchemaFields schema={body} schemas={schemas} />}
      <h4>Answers</h4>
      {Object.entries(responses).map(([status, response], index) => (
        <Collapsible
          key={status}
          startsOpen={index === 0}
          summary={
            <span>
              <span class={`badge ${status.startsWith("2") ? "buy" : "warn"}`}>
                {status === "default" ? "5xx" : status}
              </span>{" "}
              <Description text={response.description} />
            </span>
          }
        >
          <SchemaFields schema={schemaOf(response) ?? {}} schemas={schemas} />
        </Collapsible>
      ))}
    </article>
  );
}
