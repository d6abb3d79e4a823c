import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { limitsOf, objectsIn, resolve, type Schema, type Schemas, typeText } from "./openapi.ts";

interface SchemaProps {
  readonly schema: Schema;
  readonly schemas: Schemas;
}

/** Renders text in backticks as code. */
export function Description({ text = "" }: { readonly text?: string }) {
  return <>{text.split("`").map((part, index) => (index % 2 === 1 ? <code key={part}>{part}</code> : part))}</>;
}

interface CollapsibleProps {
  readonly summary: ComponentChildren;
  readonly startsOpen?: boolean;
  readonly children: ComponentChildren;
}

/** Renders its content only while open, as the schemas are deep. */
export function Collapsible({ summary, startsOpen = false, children }: CollapsibleProps) {
  const [isOpen, setIsOpen] = useState(startsOpen);
  return (
    <details class="schema-collapsible" open={isOpen} onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && <div>{children}</div>}
    </details>
  );
}

export function Property({
  name,
  note,
  schema,
  schemas,
}: SchemaProps & { readonly name: string; readonly note: string }) {
  const resolved = resolve(schema, schemas);
  const line = (
    <span class="schema-line">
      <span>
        <code>{name}</code> <small class="muted">{note}</small>
      </span>
      <span>
        <code class="schema-type">{typeText(schema)}</code> <small class="muted">{limitsOf(resolved)}</small>
        {resolved.description && (
          <span class="schema-text">
            <Description text={resolved.description} />
          </span>
        )}
      </span>
    </span>
  );
  if (objectsIn(schema, schemas).length === 0) return <div class="schema-leaf">{line}</div>;
  return (
    <Collapsible summary={line}>
      <SchemaFields schema={schema} schemas={schemas} />
    </Collapsible>
  );
}

export function SchemaFields({ schema, schemas }: SchemaProps) {
  const objects = objectsIn(schema, schemas);
  const [only] = objects;
  if (only === undefined) return <code class="schema-leaf schema-type">{typeText(schema)}</code>;
  if (objects.length === 1) {
    return (
      <>
        {Object.entries(only.properties ?? {}).map(([name, field]) => (
          <Property
            key={name}
            name={name}
            note={only.required?.includes(name) ? "" : "optional"}
            schema={field}
            schemas={schemas}
          />
        ))}
      </>
    );
  }
  return (
    <>
      {objects.map((object) => {
        const { type } = object.properties ?? {};
        const title = type ? `type: ${typeText(type)}` : `{${Object.keys(object.properties ?? {}).join(", ")}}`;
        return (
          <Collapsible key={title} summary={<code>{title}</code>}>
            <SchemaFields schema={object} schemas={schemas} />
          </Collapsible>
        );
      })}
    </>
  );
}
