import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { fitToLambda } from "../../../lib/runtimes/aws/large-reply.ts";

const replyOf = (events) => ({ statusCode: 201, headers: {}, body: JSON.stringify(Array(events).fill({ a: "b" })) });
/** Its body has 5 MB, and 7 MB with its quotes escaped. */
const large = replyOf(500_000);

it("leaves a reply that fits as it is", () => {
  const reply = replyOf(400_000);
  expect(fitToLambda({ headers: { "accept-encoding": "gzip" } }, reply)).toBe(reply);
});

it("compresses a reply that Lambda would refuse", () => {
  const { body, ...rest } = fitToLambda({ headers: { "accept-encoding": "br, gzip" } }, large);
  expect(rest).toEqual({ statusCode: 201, headers: { "content-encoding": "gzip" }, isBase64Encoded: true });
  expect(gunzipSync(Buffer.from(body, "base64")).toString() === large.body).toBe(true);
});

it.each([undefined, "gzip;q=0"])("says that the request took effect, if Accept-Encoding is %s", (encoding) => {
  expect(JSON.parse(fitToLambda({ headers: { "accept-encoding": encoding } }, large).body)).toMatchObject({
    reason: "answerTooLarge",
    detail: expect.stringContaining("carried out with status 201"),
  });
});
