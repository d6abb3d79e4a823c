import { expect, test } from "vitest";
import { openApiDocument } from "../../lib/core/http/openapi.ts";
import { ROUTES } from "../../lib/features/operations/routes/status.ts";
import { outlineOfApi } from "./openapi-outline.ts";

test("the OpenAPI document is as it was (`npm run snapshots` accepts a change)", async () => {
  await expect(outlineOfApi(openApiDocument(ROUTES))).toMatchFileSnapshot("snapshots/openapi.txt");
});
