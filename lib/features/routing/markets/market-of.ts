import type { Services } from "../../../core/services.ts";
import type { Link } from "../link.ts";
import { CrossbookMarket } from "./crossbook.ts";
import type { OtherMarket } from "./other-market.ts";
import { SimulatedMarket } from "./simulated.ts";

export function marketOf(services: Services, link: Link): OtherMarket {
  return link.kind === "crossbook" ? new CrossbookMarket(services, link) : new SimulatedMarket(services, link);
}
