import { z } from "zod";
import { fieldProblem } from "../../../core/http/problem.ts";
import { type Call, ok, type Reply, route } from "../../../core/http/route.ts";
import { cursorParameter, limitParameter, nextCursor } from "../../../core/http/schemas/fields.ts";
import { closeConnectionsOf } from "../../../core/streaming/sign-in.ts";
import { changesAfter } from "../../../core/venue/change-log.ts";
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
import { expected, mpidField, oneOf } from "../../../protocol/fields.ts";
import { newMemberRecord } from "../admission.ts";
import { addMember, allMembers, findMember } from "../members.ts";

const holderFields = { keyId: z.string(), role: z.enum([...ROLES, "operator"]), mpid: z.string().nullable() };
const newKeySchema = z.object({ key: z.string().describe("Shown this once"), ...holderFields }).meta({ id: "NewKey" });
const keySchema = z
  .object({ ...holderFields, createdAt: z.string(), revokedAt: z.string().nullable() })
  .meta({ id: "Key" });
const memberSchema = z.object({
  mpid: z.string(),
  role: z.enum(ROLES),
  firm: z.string().optional(),
  clearingFirm: z.string().optional(),
});
const changeSchema = z.object({ time: z.string(), by: z.string(), action: z.string(), detail: z.looseObject({}) });

const keyId = expected("a key's id of 16 hexadecimal digits");

function withoutHash({ keyId, role, mpid, createdAt, revokedAt }: KeyRecord): z.infer<typeof keySchema> {
  return { keyId, role, mpid, createdAt, revokedAt };
}

async function issueKey({ services, caller }: Call<Caller>, holder: KeyHolder, key: string): Promise<Reply> {
  await addKey(services, holder, key, caller.keyId);
  return { status: 201, body: { key, keyId: keyIdOf(key), role: holder.role, mpid: holder.mpid } };
}

export const memberRoutes = [
  route({
    name: "getMe",
    summary: "The role and MPID of the caller's key",
    method: "GET",
    path: "/v1/me",
    access: "keyHolder",
    responses: { 200: ["An operator has no MPID", z.object({ role: holderFields.role, mpid: holderFields.mpid })] },
    handle: async ({ caller: { role, mpid } }) => ok({ role, mpid }),
  }),
  route({
    name: "addMember",
    summary: "Admit a member, with its first key",
    method: "POST",
    path: "/v1/admin/members",
    access: "operator",
    body: z.strictObject({
      mpid: mpidField,
      role: oneOf(ROLES),
      firm: mpidField.optional().describe("Makes it a Supplemental MPID of the firm with this Primary MPID"),
      clearingFirm: mpidField.optional().describe("The member that clears for it. Without one, it clears for itself"),
    }),
    responses: { 201: ["The member's key", newKeySchema] },
    problems: {
      404: "The firm or the clearing firm is not a member",
      409: "The MPID is taken",
      422: "The clearing firm cannot clear for others",
    },
    returnsSecret: true,
    async handle(call) {
      const { services, body, caller } = call;
      const member = await newMemberRecord(services, body);
      const key = call.attempt.newKey();
      const added = await addMember(services, { ...member, firstKeyId: keyIdOf(key) }, caller.keyId);
      if (added || (await findMember(services, body.mpid))?.firstKeyId === keyIdOf(key))
        return issueKey(call, body, key);
      const cause = `${body.mpid} is a member already. POST /v1/admin/members/${body.mpid}/keys gives it another key`;
      throw fieldProblem(409, "memberExists", { field: "mpid", cause });
    },
  }),
  route({
    name: "listMembers",
    summary: "Every member",
    method: "GET",
    path: "/v1/admin/members",
    access: "operator",
    responses: { 200: ["By MPID", z.object({ members: z.array(memberSchema) })] },
    handle: async ({ services }) =>
      ok({
        members: (await allMembers(services)).map(({ mpid, role, firm, clearingFirm }) => ({
          mpid,
          role,
          firm,
          clearingFirm,
        })),
      }),
  }),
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
      if (member !== undefined) return issueKey(call, member, call.attempt.newKey());
      throw fieldProblem(404, "unknownMember", { field: "mpid", cause: `${call.params.mpid} is not a member` });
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
    params: z.strictObject({ keyId: z.string(keyId).regex(/^[0-9a-f]{16}$/, keyId) }),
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
  route({
    name: "listChanges",
    summary: "The log of changes to members, keys, listings and the clock",
    method: "GET",
    path: "/v1/admin/changes",
    access: "operator",
    query: z.strictObject({ after: cursorParameter, limit: limitParameter }),
    responses: { 200: ["Oldest first", z.object({ changes: z.array(changeSchema), next: nextCursor })] },
    handle: async ({ services, query }) => ok(await changesAfter(services, query.after, query.limit)),
  }),
];
