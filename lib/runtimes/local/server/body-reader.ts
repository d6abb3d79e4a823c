import type { IncomingMessage } from "node:http";
import { Problem } from "../../../core/http/problem.ts";
import { bodyTooLarge } from "../../../core/http/request.ts";
import { MAX_BODY_BYTES } from "../../../core/venue/limits.ts";

const MAX_ARRIVING_BYTES = 128 * 1024 * 1024;
/** An order or a batch is read even while large uploads have taken all the room. */
const SMALL_BODY_BYTES = 256 * 1024;

/** Reads requests' bodies, and bounds the memory of those that are still arriving. */
export class BodyReader {
  private arrivingBytes = 0;

  /** A refusal comes at once. The rest is then read and dropped, so that the client receives the refusal. */
  read(request: IncomingMessage): Promise<Buffer | Problem> {
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return Promise.resolve(bodyTooLarge());
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let bytes = 0;
      const release = (): Buffer[] => {
        request.off("data", onData);
        this.arrivingBytes -= bytes;
        bytes = 0;
        return chunks.splice(0);
      };
      const onData = (chunk: Buffer) => {
        chunks.push(chunk);
        bytes += chunk.length;
        this.arrivingBytes += chunk.length;
        const refusal = this.refusalAt(bytes);
        if (refusal === undefined) return;
        release();
        resolve(refusal);
      };
      request.on("data", onData).on("error", reject).on("close", release);
      request.on("end", () => resolve(Buffer.concat(release())));
    });
  }

  private refusalAt(bytes: number): Problem | undefined {
    if (bytes > MAX_BODY_BYTES) return bodyTooLarge();
    if (bytes <= SMALL_BODY_BYTES || this.arrivingBytes <= MAX_ARRIVING_BYTES) return undefined;
    const detail = "Too many large bodies are arriving at once. This request has changed nothing: send it again in 1 s";
    return new Problem(429, "rateLimited", detail, { headers: { "retry-after": "1" } });
  }
}
