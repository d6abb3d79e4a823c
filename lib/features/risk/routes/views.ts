import type { Services } from "../../../core/services.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { formatAmount } from "../../../protocol/amounts.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { firmOf, type Member } from "../../members/members.ts";
import { noticeFigures } from "../alerts.ts";
import { HEARTBEATS, heartbeatView } from "../cancel-on-disconnect.ts";
import { currentExposure } from "../exposure/exposure.ts";
import { dollarsOrNull } from "../money.ts";
import { needsExposureTracking, PROFILES, type Profile } from "../profile.ts";
import type { RiskSummary, RiskView } from "../types.ts";

/** Null for a member whose own firm clears its trades. */
export function externalClearingFirm(member: Member): string | null {
  const { clearingFirm = member.mpid } = member;
  return clearingFirm === member.mpid || clearingFirm === firmOf(member) ? null : clearingFirm;
}

/** Rule 6130(d). An allocation lapses when the member leaves that clearing firm. */
export function levelsSetBy(member: Member, { allocatedTo }: Profile): string {
  return allocatedTo !== null && allocatedTo === externalClearingFirm(member) ? allocatedTo : member.mpid;
}

export function summaryOf(member: Member, profile: Profile): RiskSummary {
  const { levels, breach } = profile;
  return {
    mpid: member.mpid,
    clearingFirm: externalClearingFirm(member),
    levelsSetBy: levelsSetBy(member, profile),
    levels: { grossExecuted: dollarsOrNull(levels.grossExecuted), grossNotional: dollarsOrNull(levels.grossNotional) },
    breach: breach && {
      time: formatInstant(breach.at),
      ...noticeFigures(breach.measure, breach.exposure, breach.level),
    },
  };
}

async function exposureView(services: Services, mpid: string): Promise<RiskView["exposure"]> {
  const exposure = await currentExposure(services, mpid, (await venueNow(services)).day);
  return {
    grossExecuted: formatAmount(String(exposure.grossExecuted)),
    grossNotional: formatAmount(String(exposure.grossNotional)),
    purchases: formatAmount(String(exposure.purchases)),
    sales: formatAmount(String(exposure.sales)),
    openOrders: exposure.openOrders,
  };
}

export async function readRisk(services: Services, member: Member): Promise<RiskView> {
  const { mpid } = member;
  const [profile, heartbeat] = await Promise.all([PROFILES.read(services, mpid), HEARTBEATS.read(services, mpid)]);
  const { controls, thresholds, mostRoutedShares } = profile;
  return {
    ...summaryOf(member, profile),
    controls: { ...controls, mostNotional: dollarsOrNull(controls.mostNotional) },
    mostRoutedShares,
    thresholds: {
      purchases: dollarsOrNull(thresholds.purchases),
      sales: dollarsOrNull(thresholds.sales),
      sizeableLimit: formatAmount(thresholds.sizeableLimit),
      singleTradeLimit: dollarsOrNull(thresholds.singleTradeLimit),
      byDefault: thresholds.byDefault,
    },
    exposure: needsExposureTracking(profile) ? await exposureView(services, mpid) : null,
    heartbeat: heartbeatView(heartbeat),
  };
}
