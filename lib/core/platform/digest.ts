import * as crypto from "node:crypto";

/** From Node 20.12 on. It makes no object, which halves the cost of a short input. */
const { hash } = crypto as Partial<typeof crypto>;

export function sha256(data: string | Uint8Array, encoding: "hex" | "base64url"): string {
  return hash ? hash("sha256", data, encoding) : crypto.createHash("sha256").update(data).digest(encoding);
}
