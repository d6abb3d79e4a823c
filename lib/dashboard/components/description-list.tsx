import type { ComponentChildren } from "preact";

/** A row of values, each under its label. */
export function DescriptionList({ items }: { readonly items: Readonly<Record<string, ComponentChildren>> }) {
  return (
    <dl class="description-list">
      {Object.entries(items).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
