import { z } from "zod";
import { fieldProblem } from "../../../core/http/problem.ts";
import { ok, route } from "../../../core/http/route.ts";
import { keyIdOf } from "../../../core/venue/keys.ts";
import { ROLES } from "../../../engine/commands.ts";
import { mpidField, oneOf } from "../../../protocol/fields.ts";
import { newMemberRecord } from "../admission.ts";
import { addMember, allMembers, findMember } from "../members.ts";
import { holderFields, issueKey, newKeySchema } from "./keys.ts";

const memberSchema = z.object({
  mpid: z.string(),
  role: z.enum(ROLES),
  firm: z.string().optional(),
  clearingFirm: z.string().optional(),
});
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
];
