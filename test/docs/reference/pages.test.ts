import { Command } from "commander";
import { describe, expect, it, vi } from "vitest";
import { main } from "../../../lib/cli/program.ts";
import { openApiDocument } from "../../../lib/core/http/openapi.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { cliPage } from "./cli.ts";
import { commandsPage } from "./commands.ts";
import { eventsPage } from "./events.ts";
import { routesPage } from "./routes.ts";

async function program() {
  const parse = vi.spyOn(Command.prototype, "parseAsync").mockReturnThis();
  await main([]);
  const [command] = parse.mock.contexts;
  parse.mockRestore();
  return command;
}

const PAGES = {
  routes: () => routesPage(openApiDocument(FEATURES)),
  commands: commandsPage,
  events: eventsPage,
  cli: async () => cliPage(await program()),
};

describe("the generated reference (`npm run docs` rewrites it)", () => {
  it.each(Object.keys(PAGES))("has an up-to-date %s.md", async (name) => {
    await expect(await PAGES[name]()).toMatchFileSnapshot(`../../../docs/reference/${name}.md`);
  });
});
