import type { EngineEvent } from "../../engine/events.ts";
import type { Day } from "../../engine/time.ts";
import { type Alert, type Finding, type Firms, partyOf } from "./alert.ts";
import { detectLayering, type LayeringState } from "./detectors/layering.ts";
import { EMPTY_CONTEXT, MarketContext, type MarketContextState } from "./detectors/market-context.ts";
import { detectSelfTrade } from "./detectors/self-trades.ts";
import { detectNarrowing, type NarrowingState } from "./detectors/spread-narrowing.ts";
import { MIN_FREQUENT_ALERTS } from "./detectors/thresholds.ts";
import { detectUnusualPrice, type PriceState } from "./detectors/unusual-price.ts";
import { detectUnusualVolume, type VolumeState } from "./detectors/unusual-volume.ts";

/** All that `MarketWatch` remembers, as plain JSON. */
export interface WatchState {
  /** The saved `MarketContext`. */
  readonly scene: MarketContextState;
  readonly layering: LayeringState;
  readonly narrowing: NarrowingState;
  readonly price: PriceState;
  readonly volume: VolumeState;
  /** For each day that has alerts: the `alertId` of its first and last. */
  readonly days: { readonly day: Day; readonly first: number; last: number }[];
  /** The number of alerts on the latest of those days, by kind and party. */
  occurrences: Record<string, number>;
}

function newState(): WatchState {
  return {
    scene: EMPTY_CONTEXT,
    layering: { layers: {}, suspicions: {} },
    narrowing: { narrowings: [] },
    price: { close: null, exDates: [], last: null, ranges: [] },
    volume: { today: null },
    days: [],
    occurrences: {},
  };
}

/** Runs every detector over one symbol's events. It reads no clock, so the same events give the same alerts. */
export class MarketWatch {
  private readonly firms: Firms;
  private readonly state: WatchState;
  private readonly context: MarketContext;

  /** It takes ownership of `state`, and mutates it. */
  constructor(firms: Firms = new Map(), state = newState()) {
    this.firms = firms;
    this.state = state;
    this.context = new MarketContext(firms, state.scene);
  }

  save(): WatchState {
    return { ...this.state, scene: this.context.save() };
  }

  /** The first and last `alertId` of a day, or of all days. Undefined if there is none. */
  alertIds(day?: Day): { first: number; last: number } | undefined {
    const { days } = this.state;
    if (day !== undefined) return days.find((each) => each.day === day);
    const last = days.at(-1)?.last;
    return last === undefined ? undefined : { first: 1, last };
  }

  /** The alerts that this event completes. */
  apply(event: EngineEvent): Alert[] {
    const { state, context } = this;
    const findings = [
      detectLayering(state.layering, context, event),
      detectNarrowing(state.narrowing, context, event),
      detectSelfTrade(context, event),
      detectUnusualPrice(state.price, event),
      detectUnusualVolume(state.volume, event),
    ];
    context.apply(event);
    return findings.filter((finding) => finding !== undefined).map((finding) => this.raise(finding, event));
  }

  private raise(finding: Finding, { symbol, at }: EngineEvent): Alert {
    const { state, firms } = this;
    const latest = state.days.at(-1);
    const alertId = (latest?.last ?? 0) + 1;
    if (latest?.day === at.day) latest.last = alertId;
    else {
      state.days.push({ day: at.day, first: alertId, last: alertId });
      state.occurrences = {};
    }
    const mpids = [...new Set(finding.mpids)].sort();
    const [mpid = ""] = mpids;
    const key = `${finding.kind} ${partyOf(firms, mpid)}`;
    const occurrence = (state.occurrences[key] ?? 0) + 1;
    state.occurrences[key] = occurrence;
    const events = [...new Map(finding.events.map((event) => [event.seq, event])).values()].sort(
      (a, b) => a.seq - b.seq,
    );
    const frequent = occurrence >= MIN_FREQUENT_ALERTS;
    return { symbol, alertId, at, ...finding, mpids, firm: firms.get(mpid) ?? null, occurrence, frequent, events };
  }
}
