import { gzipSync } from "node:zlib";
import type { APIGatewayProxyEventV2 } from "aws-lambda";

export interface LambdaReply {
  readonly statusCode: number;
  readonly headers: Record<string, string>;
  readonly body: string;
  readonly isBase64Encoded?: boolean;
}

/** Lambda's limit. It applies to the whole result as JSON, in which each quote of the body takes two bytes. */
const MAX_RESULT_BYTES = 6 * 1024 * 1024;
/** No body this short can pass the limit, so it need not be measured. */
const MAX_UNMEASURED_CHARACTERS = 1_000_000;

function fits(reply: LambdaReply): boolean {
  return reply.body.length < MAX_UNMEASURED_CHARACTERS || Buffer.byteLength(JSON.stringify(reply)) <= MAX_RESULT_BYTES;
}

/** Lambda fails a call whose result is too large, and the caller would get a bare 500 for a request that took effect. */
export function fitToLambda({ headers }: Pick<APIGatewayProxyEventV2, "headers">, reply: LambdaReply): LambdaReply {
  if (fits(reply)) return reply;
  if (/\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(headers["accept-encoding"] ?? "")) {
    const body = gzipSync(reply.body).toString("base64");
    const zipped = { ...reply, headers: { ...reply.headers, "content-encoding": "gzip" }, body, isBase64Encoded: true };
    if (fits(zipped)) return zipped;
  }
  const detail = `The request was carried out with status ${reply.statusCode}, but its answer is over Lambda's 6 MB`;
  const problem = {
    type: "about:blank",
    title: "Internal Server Error",
    status: 500,
    reason: "answerTooLarge",
    detail: `${detail}. Send Accept-Encoding: gzip, or ask for less at a time`,
  };
  const problemHeaders = { ...reply.headers, "content-type": "application/problem+json" };
  return { statusCode: 500, headers: problemHeaders, body: JSON.stringify(problem) };
}
