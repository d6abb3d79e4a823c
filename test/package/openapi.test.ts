import { expect, test } from "vitest";
import { openApiDocument } from "../../lib/core/http/openapi.ts";
import { FEATURES } from "../../lib/features/index.ts";
import { outlineOfApi } from "./openapi-outline.ts";

test("the OpenAPI document is as it was (`npm run snapshots` accepts a change)", async () => {
  await expect(outlineOfApi(openApiDocument(FEATURES))).toMatchFileSnapshot("snapshots/openapi.txt");
});
