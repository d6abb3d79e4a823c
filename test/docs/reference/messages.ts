// Lists the types of a union of commands or events, with their fields.

import { z } from "zod";
import { attributeFields } from "../../../lib/protocol/commands.ts";
import { code, wrap } from "./page.ts";

/** Longer lists of values, such as the order types, are explained in the market rules. */
const MAX_VALUES_SHOWN = 8;

/** The page on orders explains the attributes, so they are left out here. */
const HAVE_ATTRIBUTES = ["order", "accepted"];

const withoutNull = (field) => field.anyOf?.find(({ type }) => type !== "null") ?? field;

function fieldsOf({ properties = {}, required = [] }) {
  return Object.entries(properties).map(([name, schema]) => ({ name, schema, isOptional: !required.includes(name) }));
}

/** Each member of the union as `{type, meaning, fields}`. The fields that `omitted` names are left out. */
export function messagesOf(union, io, omitted) {
  return union.options.map((option) => {
    const { prefixItems, $defs } = z.toJSONSchema(z.tuple([option]), { io });
    const schema = prefixItems[0].$ref ? $defs[prefixItems[0].$ref.split("/").at(-1)] : prefixItems[0];
    const { const: type, description: meaning } = schema.properties.type;
    const hidden = HAVE_ATTRIBUTES.includes(type) ? [...omitted, ...Object.keys(attributeFields)] : omitted;
    return { type, meaning, fields: fieldsOf(schema).filter(({ name }) => !hidden.includes(name)) };
  });
}

function valuesOf(schema) {
  const values = withoutNull(schema).enum ?? [];
  return values.length > 0 && values.length <= MAX_VALUES_SHOWN ? ` (${values.join("|")})` : "";
}

/** The settings of a listing are shown one by one, as in `settings.crossThreshold`. */
function flatten(field) {
  const settings = field.name === "settings" ? fieldsOf(field.schema) : [];
  return settings.length === 0 ? [field] : settings.map((child) => ({ ...child, name: `settings.${child.name}` }));
}

/**
 * Gives a function that writes one message as a list item. A field's values and description are given only where
 * they first appear, and a description that `isSkipped` is never given.
 */
export function messageWriter(isSkipped = () => false) {
  const seen = new Set();
  const once = (name, text) => {
    if (!text || seen.has(name + text)) return "";
    seen.add(name + text);
    return text;
  };
  return ({ type, meaning, fields }) => {
    const all = fields.flatMap(flatten).map(({ name, schema, isOptional }) => ({
      label: code(isOptional ? `${name}?` : name) + once(name, valuesOf(schema)),
      description: isSkipped(schema.description ?? "") ? "" : once(name, schema.description),
    }));
    const plain = all.flatMap(({ label, description }) => (description ? [] : [label])).join(", ");
    const head = wrap(`- **${type}**${meaning ? `: ${meaning}.` : ""}`, "  ");
    return [
      plain ? `${head}\\\n${wrap(`  ${plain}`, "  ")}` : head,
      ...all.flatMap(({ label, description }) => (description ? [wrap(`  - ${label}: ${description}.`, "    ")] : [])),
    ].join("\n");
  };
}
