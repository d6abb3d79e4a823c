// Alerts that a member's exposure is nearing a Kill Switch level, or nearing or over a clearing firm's threshold.

import type { Services } from "../../core/services.ts";
import type { Day, Instant } from "../../engine/time.ts";
import { type Amount, formatAmount } from "../../protocol/amounts.ts";
import type { Exposure } from "./exposure/exposure.ts";
import { inDollars } from "./money.ts";
import { giveNotice, type NoticeText } from "./notices.ts";
import { hasThresholds, PROFILES, type Profile } from "./profile.ts";
import type { Measure } from "./types.ts";

export const LEVELS = ["grossExecuted", "grossNotional"] as const;
export const THRESHOLDS = ["purchases", "sales"] as const;

export const MEASURE_NAMES: Readonly<Record<Measure, string>> = {
  grossExecuted: "gross executed exposure",
  grossNotional: "gross notional exposure",
  purchases: "gross value of purchases",
  sales: "gross value of sales",
};

/** Rule 6130(c). */
const NOTICE_PERCENTS = [50, 75, 85, 90, 95];
/** Rule 6120(b)(3). */
const PRE_ALERT_PERCENT = 70;

export interface RiskAlert {
  /** Each key is alerted once a day. */
  readonly key: string;
  readonly text: NoticeText;
}

export function noticeFigures(measure: Measure, exposure: Amount | bigint, level: Amount) {
  return { measure, exposure: formatAmount(String(exposure)), level: formatAmount(level) };
}

function levelAlerts({ levels, reinstatements }: Profile, exposure: Exposure): RiskAlert[] {
  return LEVELS.flatMap((measure) => {
    const [level, amount] = [levels[measure], exposure[measure]];
    if (level === null) return [];
    return NOTICE_PERCENTS.filter((percent) => amount * 100n > BigInt(level) * BigInt(percent)).map((percent) => ({
      key: `${measure}/${level}/${reinstatements}/${percent}`,
      text: {
        kind: "levelApproached",
        rule: "6130(c)",
        message: `The ${MEASURE_NAMES[measure]}, ${inDollars(amount)}, is over ${percent}% of ${inDollars(level)}`,
        percent,
        ...noticeFigures(measure, amount, level),
      },
    }));
  });
}

function thresholdAlerts({ thresholds }: Profile, exposure: Exposure): RiskAlert[] {
  const alerts: RiskAlert[] = [];
  for (const measure of THRESHOLDS) {
    const [level, amount] = [thresholds[measure], exposure[measure]];
    if (level === null || amount * 100n < BigInt(level) * BigInt(PRE_ALERT_PERCENT)) continue;
    const figures = noticeFigures(measure, amount, level);
    const subject = `The ${MEASURE_NAMES[measure]}, ${inDollars(amount)},`;
    const preAlertMessage = `${subject} has reached ${PRE_ALERT_PERCENT}% of the threshold of ${inDollars(level)}`;
    alerts.push({
      key: `${measure}/${level}/preAlert`,
      text: { kind: "preAlert", rule: "6120(b)(3)", message: preAlertMessage, percent: PRE_ALERT_PERCENT, ...figures },
    });
    if (amount <= BigInt(level)) continue;
    const message = `${subject} is over the threshold of ${inDollars(level)}`;
    alerts.push({
      key: `${measure}/${level}/exceeded`,
      text: { kind: "thresholdExceeded", rule: "6120(b)(2)", message, ...figures },
    });
  }
  return alerts;
}

function alertKeysSentOn({ told }: Profile, day: Day): readonly string[] {
  return told.day === day ? told.keys : [];
}

export function alertsDue(profile: Profile, exposure: Exposure, today: Day): RiskAlert[] {
  const all = [...levelAlerts(profile, exposure), ...thresholdAlerts(profile, exposure)];
  return all.filter(({ key }) => !alertKeysSentOn(profile, today).includes(key));
}

export async function sendDueAlerts(
  services: Services,
  mpid: string,
  profile: Profile,
  exposure: Exposure,
  now: Instant,
) {
  const alerts = alertsDue(profile, exposure, now.day);
  if (alerts.length === 0) return;
  for (const { key, text } of alerts) {
    await giveNotice(services, mpid, key, now, text);
    if (text.kind === "thresholdExceeded") await notifyOtherFirms(services, mpid, profile, key, now);
  }
  await PROFILES.change(services, mpid, (latest) => ({
    ...latest,
    told: { day: now.day, keys: [...new Set([...alertKeysSentOn(latest, now.day), ...alerts.map(({ key }) => key)])] },
  }));
}

/** Rule 6120(b)(2)(A)(ii): every firm that uses the service is notified, but without the amounts. */
async function notifyOtherFirms(services: Services, mpid: string, profile: Profile, key: string, now: Instant) {
  const profiles = [...(await PROFILES.all(services)).values()].filter(hasThresholds);
  const message = `${mpid} is over a gross dollar threshold that its clearing firm has set`;
  for (const firm of new Set(profiles.flatMap(({ thresholdsSet }) => thresholdsSet?.by ?? []))) {
    if (firm === profile.thresholdsSet?.by || firm === mpid) continue;
    await giveNotice(services, firm, `${mpid}/${key}`, now, { kind: "thresholdExceeded", rule: "6120(b)(2)", message });
  }
}
