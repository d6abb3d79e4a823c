import { once } from "node:events";
import { request } from "node:http";
import { expect, it } from "vitest";
import { venueInProcess } from "../../../support/venue.ts";

it("serves the page and each file that it names, under a policy that allows no other host", async () => {
  const { url } = await venueInProcess();
  const page = await fetch(`${url}/?from=link`);
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none)')+$/);
  const files = [...(await page.text()).matchAll(/(?:href|src)="([^"]+)"/g)].map(([, file]) => file);
  const types = await Promise.all(
    files.map(async (file) => (await fetch(`${url}/${file}`)).headers.get("content-type")),
  );
  expect(types.map((type) => type.split(";")[0])).toEqual(["image/svg+xml", "text/css", "text/javascript"]);
});

it("answers 404 to any other path", async () => {
  const { url, logs } = await venueInProcess();
  for (const path of [
    "/missing.js",
    "/../../package.json",
    "/%2e%2e/lib/index.js",
    "//app.js",
    "/app.js/",
    "/%00",
    "/%",
  ]) {
    const [response] = await once(request(url, { path }).end(), "response");
    expect([path, response.resume().statusCode]).toEqual([path, 404]);
  }
  expect(logs).toEqual([]);
});
