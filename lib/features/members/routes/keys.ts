import { z } from "zod";
import { fieldProblem } from "../../../core/http/problem.ts";
import { type Call, ok, type Reply, route } from "../../../core/http/route.ts";
import { closeConnectionsOf } from "../../../core/streaming/sign-in.ts";
import {
  addKey,
  allKeys,
  type Caller,
  type KeyHolder,
  type KeyRecord,
  keyIdOf,
  OPERATOR,
  revokeKey,
} from "../../../core/venue/keys.ts";
import { ROLES } from "../../../engine/commands.ts";
import { expected, mpidField } from "../../../protocol/fields.ts";
import { unknownMember } from "../admission.ts";
import { findMember } from "../members.ts";

export const holderFields = { keyId: z.string(), role: z.enum([...ROLES, "operator"]), mpid: z.string().nullable() };
export const newKeySchema = z
  .object({ key: z.string().describe("Shown this once"), ...holderFields })
  .meta({ id: "NewKey" });
const keySchema = z
  .object({ ...holderFields, createdAt: z.string(), revokedAt: z.string().nullable() })
  .meta({ id: "Key" });

const keyIdFormat = expected("a key's id of 16 hexadecimal digits");

function withoutHash({ keyId, role, mpid, createdAt, revokedAt }: KeyRecord): z.infer<typeof keySchema> {
  return { keyId, role, mpid, createdAt, revokedAt };
}

export async function issueKey({ services, caller }: Call<Caller>, holder: KeyHolder, key: string): Promise<Reply> {
  await addKey(services, holder, key, caller.keyId);
  return { status: 201, body: { key, keyId: keyIdOf(key), role: holder.role, mpid: holder.mpid } };
}

export const keyRoutes = [
  route({
    name: "addMemberKey",
    summary: "Give a member another key",
    method: "POST",
    path: "/v1/admin/members/{mpid}/keys",
    access: "operator",
    params: z.strictObject({ mpid: mpidField }),
    responses: { 201: ["The key", newKeySchema] },
    problems: { 404: "There is no such member" },
    returnsSecret: true,
    async handle(call) {
      const member = await findMember(call.services, call.params.mpid);
      if (member === undefined) throw unknownMember(call.params.mpid);
      return issueKey(call, member, call.attempt.newKey());
    },
  }),
  route({
    name: "addOperatorKey",
    summary: "Make another operator's key",
    method: "POST",
    path: "/v1/admin/keys",
    access: "operator",
    responses: { 201: ["The key", newKeySchema] },
    returnsSecret: true,
    handle: (call) => issueKey(call, OPERATOR, call.attempt.newKey()),
  }),
  route({
    name: "listKeys",
    summary: "Every key's id and holder",
    method: "GET",
    path: "/v1/admin/keys",
    access: "operator",
    query: z.strictObject({ mpid: mpidField.optional() }),
    responses: { 200: ["Revoked keys too", z.object({ keys: z.array(keySchema) })] },
    async handle({ services, query: { mpid } }) {
      const keys = (await allKeys(services)).filter((key) => mpid === undefined || key.mpid === mpid);
      return ok({ keys: keys.map(withoutHash) });
    },
  }),
  route({
    name: "revokeKey",
    summary: "Revoke a key",
    method: "DELETE",
    path: "/v1/admin/keys/{keyId}",
    access: "operator",
    params: z.strictObject({ keyId: z.string(keyIdFormat).regex(/^[0-9a-f]{16}$/, keyIdFormat) }),
    responses: { 200: ["Its sockets are closed, and it stops working within five seconds", keySchema] },
    problems: { 404: "There is no such key", 409: "It is the key of this request" },
    async handle({ services, caller, params: { keyId } }) {
      if (keyId === caller.keyId) {
        const cause = "is this request's own key. Revoke it with another operator's key, so that one is left";
        throw fieldProblem(409, "ownKey", { field: "keyId", cause });
      }
      const revoked = await revokeKey(services, keyId, caller.keyId);
      if (revoked === undefined)
        throw fieldProblem(404, "unknownKey", { field: "keyId", cause: `${keyId} names no key` });
      await closeConnectionsOf(services, revoked);
      return ok(withoutHash(revoked));
    },
  }),
];
