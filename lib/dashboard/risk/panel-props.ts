import type { RiskClient, RiskView } from "../../client/index.ts";

/** The props that the risk page's panels share. */
export interface RiskPanelProps {
  readonly risk: RiskView;
  /** The client of a key that may act for that MPID, if the viewer holds one. */
  clientFor(mpid: string | null): RiskClient | undefined;
  onChanged(): void;
}
