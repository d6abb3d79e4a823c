import * as crypto from "node:crypto";

/** Available from Node 20.12. It creates no `Hash` object, which halves the cost for a short input. */
const { hash } = crypto as Partial<typeof crypto>;

export function sha256(data: string | Uint8Array, encoding: "hex" | "base64url"): string {
  return hash ? hash("sha256", data, encoding) : crypto.createHash("sha256").update(data).digest(encoding);
}
