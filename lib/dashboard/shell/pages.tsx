// The table of pages. No other file imports a feature's page.

import type { ComponentType } from "preact";
import { ClearingPage } from "../clearing/page.tsx";
import { ComplaintsPage } from "../complaints/page.tsx";
import { MarketPage } from "../market-data/market-page.tsx";
import { SymbolPage } from "../market-data/symbol-page.tsx";
import { MembersPage } from "../members/page.tsx";
import { OperationsPage } from "../operations/page.tsx";
import { ReferencePage } from "../reference/page.tsx";
import { RiskPage } from "../risk/page.tsx";
import { RoutingPage } from "../routing/page.tsx";
import type { Session } from "../session.ts";
import { SurveillancePage } from "../surveillance/page.tsx";

export interface Page {
  /** What follows `#/`. */
  readonly path: string;
  /** A page without one is not in the menu. */
  readonly title?: string;
  readonly role: "anyone" | "keyHolder" | "member" | "operator";
  readonly View: ComponentType<{ readonly parameter: string }>;
}

/** To add a page, add a line here with the role that may see it. */
export const PAGES: readonly Page[] = [
  { path: "", title: "Market", role: "anyone", View: MarketPage },
  { path: "symbol", role: "anyone", View: SymbolPage },
  { path: "members", title: "Members", role: "keyHolder", View: MembersPage },
  { path: "risk", title: "Risk", role: "keyHolder", View: RiskPage },
  { path: "routing", title: "Routing", role: "operator", View: RoutingPage },
  { path: "complaints", title: "Complaints", role: "keyHolder", View: ComplaintsPage },
  { path: "clearing", title: "Clearing", role: "keyHolder", View: ClearingPage },
  { path: "surveillance", title: "Surveillance", role: "keyHolder", View: SurveillancePage },
  { path: "operator", title: "Operator", role: "operator", View: OperationsPage },
  { path: "api", title: "API", role: "anyone", View: ReferencePage },
];

export function canView(session: Session, { role }: Page): boolean {
  if (role === "keyHolder") return session.member !== null || session.operator !== null;
  return role === "anyone" || session[role] !== null;
}
