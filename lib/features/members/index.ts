import type { Feature } from "../../core/feature.ts";
import { checkStanding } from "./eligibility.ts";
import { findMember } from "./members.ts";
import { changeLogRoutes } from "./routes/change-log.ts";
import { firmRoutes } from "./routes/firms.ts";
import { keyRoutes } from "./routes/keys.ts";
import { marketMakerRoutes } from "./routes/market-makers.ts";
import { memberRoutes } from "./routes/members.ts";

export const members: Feature = {
  name: "Members",
  description: "Members and their keys, firms, and market makers' registrations.",
  routes: [...memberRoutes, ...keyRoutes, ...changeLogRoutes, ...firmRoutes, ...marketMakerRoutes],
  checkCommands: checkStanding,
  grantsDropCopy: async (services, reader, mpid) => (await findMember(services, mpid))?.clearingFirm === reader,
};
