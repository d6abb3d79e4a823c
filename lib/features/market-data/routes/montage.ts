import { z } from "zod";
import { symbolRoute } from "../../../core/http/symbol-route.ts";
import { montage } from "../../../protocol/systems/montage.ts";
import { readMontage } from "../queries/read-montage.ts";

export const montageRoutes = [
  symbolRoute({
    name: "getMontage",
    summary: "Each participant's best attributable quote, SIZE and the five best prices, in round lots",
    subpath: "/montage",
    responses: { 200: ["Best first", z.object({ seq: z.int(), ...montage.events.quotationMontage })] },
    read: ({ services }, { symbol }) => readMontage(services, symbol),
  }),
];
