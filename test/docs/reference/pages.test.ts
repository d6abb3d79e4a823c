import { describe, expect, it } from "vitest";
import { createProgram } from "../../../lib/cli/program.ts";
import { openApiDocument } from "../../../lib/core/http/openapi.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { cliPage } from "./cli.ts";
import { commandsPage } from "./commands.ts";
import { eventsPage } from "./events.ts";
import { routesPage } from "./routes.ts";

const PAGES = {
  routes: () => routesPage(openApiDocument(FEATURES)),
  commands: commandsPage,
  events: eventsPage,
  cli: async () => cliPage(await createProgram()),
};

describe("the generated reference (`npm run docs` rewrites it)", () => {
  it.each(Object.keys(PAGES))("has an up-to-date %s.md", async (name) => {
    await expect(await PAGES[name]()).toMatchFileSnapshot(`../../../docs/reference/${name}.md`);
  });
});
