import { z } from "zod";
import { Problem } from "../../../core/http/problem.ts";
import { ok, type Reply, route } from "../../../core/http/route.ts";
import { mpidPath } from "../../../core/http/schemas/fields.ts";
import { logChange } from "../../../core/venue/change-log.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { flagField } from "../../../protocol/fields.ts";
import type { Member } from "../../members/members.ts";
import { MEASURE_NAMES } from "../alerts.ts";
import { remeasureExposure } from "../checks/headroom.ts";
import { currentExposure } from "../exposure/exposure.ts";
import { queueJob } from "../job-messages.ts";
import { findExceededLevel } from "../kill-switch.ts";
import { inDollars, parseDollars } from "../money.ts";
import { changeSettings, MEMBERS_CACHE_SECONDS } from "../monitored-members.ts";
import { giveNotice } from "../notices.ts";
import { hasThresholds, needsExposureTracking, PROFILES, type Profile } from "../profile.ts";
import { NO_MEMBER, type RiskCall, requireCaller, requireClearingFirm, requireVisibleMember } from "./access.ts";
import { controlsChange, levelsChange, riskSchema, routedChange, thresholdsChange } from "./schemas.ts";
import { levelsSetBy, readRisk } from "./views.ts";

const RESPONSES = { 200: ["The member's risk settings and exposure", riskSchema] } as const;
const NO_CLEARING_FIRM = { ...NO_MEMBER, 409: "The member clears its own trades" };

/** Returns the settings with the changes applied. The fields named in `amounts` are parsed from dollars. */
function applyChanges<Settings extends object>(
  settings: Settings,
  changes: object,
  amounts: readonly string[],
): Settings {
  const fields = Object.entries(changes).map(([name, value]) => [
    name,
    amounts.includes(name) && value !== null ? parseDollars(String(value)) : value,
  ]);
  return { ...settings, ...Object.fromEntries(fields) };
}

async function saveSettings(call: RiskCall, member: Member, action: string, update: (profile: Profile) => Profile) {
  const { services, caller, body } = call;
  const { mpid } = member;
  const profile = await changeSettings(services, mpid, update);
  await logChange(services, { by: caller.keyId, action, detail: { mpid, ...(body as object) } });
  if (needsExposureTracking(profile)) {
    await queueJob(services, { kind: "exposure", mpid });
    // A projector that has not yet cached the member skips its trades, so measure again once that cache expires.
    if (!services.soleWriter) await queueJob(services, { kind: "exposure", mpid }, MEMBERS_CACHE_SECONDS + 1);
    await remeasureExposure(services, mpid, await venueNow(services));
  }
  return ok(await readRisk(services, member));
}

async function reinstate(call: RiskCall): Promise<Reply> {
  const { services, caller } = call;
  const member = await requireVisibleMember(call);
  const { mpid } = member;
  const profile = await PROFILES.read(services, mpid);
  const { breach } = profile;
  requireCaller(caller, levelsSetBy(member, profile), `ask for the reinstatement of ${mpid}`);
  if (breach === null) return ok(await readRisk(services, member));
  if (!breach.enforced) throw new Problem(409, "stillCancelling", `The orders of ${mpid} are still being cancelled`);
  const now = await venueNow(services);
  const exceeded = findExceededLevel(profile, await currentExposure(services, mpid, now.day));
  if (exceeded !== undefined) {
    const cause = `The ${MEASURE_NAMES[exceeded.measure]}, ${inDollars(exceeded.exposure)}, is still over ${inDollars(exceeded.level)}`;
    throw new Problem(409, "stillOverLevel", `${cause}. Raise the level, or wait for the next day`);
  }
  const message = `${mpid} may enter orders again`;
  await giveNotice(services, mpid, `reinstated/${breach.round}`, now, { kind: "reinstated", rule: "6130(e)", message });
  return saveSettings(call, member, "memberReactivated", (latest) =>
    latest.breach?.round === breach.round
      ? { ...latest, breach: null, round: latest.round + 1, reinstatements: latest.reinstatements + 1 }
      : latest,
  );
}

export const riskSettingRoutes = [
  route({
    name: "setRiskControls",
    summary: "Turn a member's order controls on or off. Null turns a limit off",
    method: "PATCH",
    path: "/v1/risk/{mpid}/controls",
    access: "keyHolder",
    params: mpidPath,
    body: controlsChange,
    responses: RESPONSES,
    problems: { ...NO_MEMBER, 403: "The caller is not the member" },
    async handle(call) {
      const member = await requireVisibleMember(call);
      requireCaller(call.caller, member.mpid, "set its controls");
      return saveSettings(call, member, "riskControlsSet", (profile) => ({
        ...profile,
        controls: applyChanges(profile.controls, call.body, ["mostNotional"]),
      }));
    },
  }),
  route({
    name: "setRiskLevels",
    summary: "Set the levels of a member's Kill Switch. Null removes one",
    method: "PATCH",
    path: "/v1/risk/{mpid}/levels",
    access: "keyHolder",
    params: mpidPath,
    body: levelsChange,
    responses: RESPONSES,
    problems: { ...NO_MEMBER, 403: "The caller does not answer for the levels" },
    async handle(call) {
      const member = await requireVisibleMember(call);
      return saveSettings(call, member, "riskLevelsSet", (profile) => {
        requireCaller(call.caller, levelsSetBy(member, profile), `set the levels of ${member.mpid}`);
        const levels = applyChanges(profile.levels, call.body, ["grossExecuted", "grossNotional"]);
        return { ...profile, levels, round: profile.round + 1 };
      });
    },
  }),
  route({
    name: "allocateRiskLevels",
    summary: "Hand the levels to the member's clearing firm, or take them back",
    method: "PATCH",
    path: "/v1/risk/{mpid}/allocation",
    access: "keyHolder",
    params: mpidPath,
    body: z.strictObject({ toClearingFirm: flagField }),
    responses: RESPONSES,
    problems: { ...NO_CLEARING_FIRM, 403: "The caller is not the member" },
    async handle(call) {
      const member = await requireVisibleMember(call);
      requireCaller(call.caller, member.mpid, "allocate its levels, or take them back");
      const allocatedTo = call.body.toClearingFirm ? requireClearingFirm(member) : null;
      return saveSettings(call, member, "riskLevelsAllocated", (profile) => ({ ...profile, allocatedTo }));
    },
  }),
  route({
    name: "requestRiskReinstatement",
    summary: "Let a member trade again after its Kill Switch has acted",
    method: "POST",
    path: "/v1/risk/{mpid}/reinstatement",
    access: "keyHolder",
    params: mpidPath,
    responses: RESPONSES,
    problems: {
      ...NO_MEMBER,
      403: "The caller does not answer for the levels",
      409: "Exposure is still over a level, or the orders are still being cancelled",
    },
    handle: reinstate,
  }),
  route({
    name: "setRiskThresholds",
    summary: "Set a correspondent's gross dollar thresholds, and which of its trades are reviewed",
    method: "PATCH",
    path: "/v1/risk/{mpid}/thresholds",
    access: "keyHolder",
    params: mpidPath,
    body: thresholdsChange,
    responses: RESPONSES,
    problems: { ...NO_CLEARING_FIRM, 403: "The caller is not the member's clearing firm" },
    async handle(call) {
      const member = await requireVisibleMember(call);
      const by = requireClearingFirm(member);
      requireCaller(call.caller, by, `set the thresholds of ${member.mpid}`);
      const at = await venueNow(call.services);
      return saveSettings(call, member, "riskThresholdsSet", (profile) => ({
        ...profile,
        thresholds: applyChanges(profile.thresholds, call.body, [
          "purchases",
          "sales",
          "sizeableLimit",
          "singleTradeLimit",
        ]),
        thresholdsSet: { by, at: (hasThresholds(profile) && profile.thresholdsSet?.at) || at },
      }));
    },
  }),
  route({
    name: "setMostRoutedShares",
    summary: "Set the size of a member's largest routable order. Null restores the default",
    method: "PATCH",
    path: "/v1/admin/risk/{mpid}",
    access: "operator",
    params: mpidPath,
    body: routedChange,
    responses: RESPONSES,
    problems: NO_MEMBER,
    handle: async (call) =>
      saveSettings(call, await requireVisibleMember(call), "mostRoutedSharesSet", (profile) => ({
        ...profile,
        ...call.body,
      })),
  }),
];
