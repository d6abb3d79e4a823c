import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PEGS } from "../../lib/engine/commands.ts";
import { ORDER_TYPES_2020 } from "../../lib/engine/orders/types/table.ts";
import { attributeFields } from "../../lib/protocol/commands.ts";
import { SYSTEMS } from "../../lib/protocol/systems/index.ts";
import { codeSpans, prose, ROOT, tableUnder } from "./markdown.ts";

const orders = prose(join(ROOT, "docs/rules/orders.md"));
/** A system's page bears the name of its folder, and names what the system adds. */
const systemPages = readdirSync(join(ROOT, "lib/engine/systems"))
  .filter((name) => !name.endsWith(".ts"))
  .map((name) => prose(join(ROOT, `docs/rules/systems/${name}.md`)))
  .join();

test("the table of attributes by type is the engine's", () => {
  const documented = tableUnder(orders, "Which go with which type").flatMap(([attributes, types]) =>
    codeSpans(attributes).flatMap((attribute) => codeSpans(types).map((type) => `${type} ${attribute}`)),
  );
  const allowed = Object.values(ORDER_TYPES_2020).flatMap(({ name, attributes, pegs }) =>
    attributes
      .flatMap((attribute) => (attribute === "peg" ? pegs.map((peg) => `peg: "${peg}"`) : [attribute]))
      .map((attribute) => `${name} ${attribute}`),
  );
  expect(documented.sort()).toEqual(allowed.sort());
});

test("every attribute and peg is described", () => {
  const described = codeSpans(tableUnder(orders, "Attributes").flat().join());
  const onOwnPage = codeSpans(systemPages).filter((name) => name in SYSTEMS.attributes);
  const named = new Set([...described, ...onOwnPage]);
  expect([...Object.keys(attributeFields), ...PEGS].filter((name) => !named.has(name))).toEqual([]);
});
