import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { prose, ROOT, relativeLinks } from "./markdown.ts";

const docs = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".md"),
);
const pages = ["README.md", ...docs.map((name) => `docs/${name.replaceAll(sep, "/")}`)];

function anchorsOf(path: string): string[] {
  return [...prose(path).matchAll(/^#+ (.*)$/gm)].map(([, title = ""]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(page: string, link: string): boolean {
  const [file = "", anchor] = link.split("#");
  const target = file === "" ? page : join(dirname(page), file);
  return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

test.each(pages)("every link in %s leads to a file, and to its heading", (name) => {
  const page = join(ROOT, name);
  expect(relativeLinks(prose(page)).filter((link) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the manual's index links to every page", () => {
  const linked = relativeLinks(prose(join(ROOT, "docs/README.md"))).map((link) => `docs/${link}`);
  expect(linked.sort()).toEqual(pages.filter((page) => !page.endsWith("README.md")).sort());
});

test.each(pages)("every path of the source that %s names exists", (name) => {
  const paths = readFileSync(join(ROOT, name), "utf8").match(/(?<![\w./-])(lib|test|examples)\/[\w./-]*\w/g) ?? [];
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("the page on orders links to every example of one", () => {
  const examples = readdirSync(join(ROOT, "examples/orders")).map((name) => `../../examples/orders/${name}`);
  expect(relativeLinks(prose(join(ROOT, "docs/rules/orders.md")))).toEqual(expect.arrayContaining(examples));
});
