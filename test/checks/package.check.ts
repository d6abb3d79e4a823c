import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../docs/markdown.ts";
import { ConsumerProject, copyCheckout, run } from "../package/consumer.ts";

const lock = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
const locked = (name) => `${name}@${lock.packages[`node_modules/${name}`].version}`;

const folder = mkdtempSync(join(tmpdir(), "crossbook-package-"));
const source = join(folder, "source");
let tarball: { filename: string; files: { path: string }[] };

beforeAll(async () => {
  await copyCheckout(source);
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  mkdirSync(join(source, "dist/lib"), { recursive: true });
  writeFileSync(join(source, "dist/lib/stale.js"), "");
  [tarball] = JSON.parse(await run(source, "npm", "pack", "--json", "--silent"));
}, 300_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test("the lock file ties no package to a registry", () => {
  expect(Object.keys(lock.packages).filter((name) => lock.packages[name].resolved)).toEqual([]);
});

test("the tarball holds the licences and today's build, and no test or source", () => {
  const paths = tarball.files.map(({ path }) => path);
  expect(paths).toEqual(
    expect.arrayContaining(["LICENSE", "README.md", "dist/licenses/preact", "dist/licenses/uplot"]),
  );
  const isBuilt = (path) => existsSync(join(source, path.replace(/^dist\/(.*)\.(js|d\.ts)$/, "$1.ts")));
  const belongs = (path) =>
    /^dist\/(bin(?!\/chunks)|functions|lib)\/.*\.(js|d\.ts)$/.test(path)
      ? isBuilt(path)
      : /^(LICENSE|README\.md|package\.json)$|^(docs|examples|dist\/bin\/chunks|dist\/dashboard|dist\/licenses)\//.test(
          path,
        );
  expect(paths.filter((path) => !belongs(path))).toEqual([]);
});

test("no file of the tarball names a folder of this machine", () => {
  const namesFolder = ({ path }) => [ROOT, folder].some((name) => readFileSync(join(source, path)).includes(name));
  expect(tarball.files.filter(namesFolder)).toEqual([]);
});

describe("installed in an empty folder", () => {
  let project: ConsumerProject;

  beforeAll(async () => {
    project = new ConsumerProject(join(folder, "a consumer"));
    await project.install(join(source, tarball.filename));
  }, 300_000);

  test("it brings neither the CDK nor a bundler", () => {
    expect(readdirSync(project.path("node_modules")).filter((name) => /cdk|constructs|esbuild/.test(name))).toEqual([]);
  });

  test("`crossbook run` plays an example", async () => {
    const printed = await project.crossbook("run", "node_modules/crossbook/examples/opening-cross.csv", "--json");
    expect(
      printed
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).type),
    ).toContain("cross");
  });

  test("`crossbook serve` has its symbols, and its dashboard with every file that the page names", async () => {
    const url = await project.serve();
    expect(await (await fetch(`${url}/v1/symbols`)).text()).toContain("ZVZZT");
    const page = await (await fetch(url)).text();
    const files = [...page.matchAll(/(?:src|href)="\.?\/?([^"]+)"/g)].map(([, file]) => file);
    expect(files).toContain("app.js");
    for (const file of files) {
      const packed = readFileSync(project.path("node_modules/crossbook/dist/dashboard", file), "utf8");
      expect(await (await fetch(`${url}/${file}`)).text()).toBe(packed);
    }
  });

  test("the engine and the client compile without Node's types, and the engine trades", async () => {
    await project.compile(["engine.ts", "browser.ts"], { lib: ["es2023", "dom"], types: [] });
    expect(JSON.parse(await project.node("engine.js"))).toEqual({ prices: ["10.00"], entered: "accepted" });
  });

  test("the local venue, the client and the gateway compile and take an order", async () => {
    await project.install(locked("@types/node"));
    await project.compile(["venue.ts"], { lib: ["es2023"], types: ["node"] });
    expect(JSON.parse(await project.node("venue.js"))).toEqual({
      openQuantity: 100,
      ports: ["fix", "itch", "mold", "ouch"],
    });
  });

  test("the construct compiles and synthesizes with no lookup, and its functions are bundled", async () => {
    await project.install(...["@types/node", "aws-cdk-lib", "constructs", "esbuild"].map(locked));
    // The CDK's own declarations do not allow exactOptionalPropertyTypes.
    await project.compile(["app.cts"], { lib: ["esnext"], types: ["node"], exactOptionalPropertyTypes: false });
    await project.node("app.cjs");

    expect(project.json("cdk.out/manifest.json").missing).toBeUndefined();
    const resources = Object.values(project.json("cdk.out/Consumer.template.json").Resources);
    expect(resources.map(({ Type }) => Type)).not.toContain("AWS::CDK::Metadata");
    const bundles = resources
      .filter(({ Type, Properties }) => Type === "AWS::Lambda::Function" && Properties.Runtime.startsWith("nodejs"))
      .map(({ Properties }) =>
        project.path("cdk.out", `asset.${Properties.Code.S3Key.replace(".zip", "")}`, "index.js"),
      );
    expect(bundles.filter(existsSync)).toHaveLength(readdirSync(join(source, "functions")).length);
  });
});
