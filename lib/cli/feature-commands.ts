import type { Command } from "commander";
import { addClearing } from "./clearing/commands.ts";
import { addComplaints } from "./complaints/commands.ts";
import { addMarketData } from "./market-data/commands.ts";
import { addMembers } from "./members/commands.ts";
import { addOperations } from "./operations/commands.ts";
import { addOrders } from "./orders/commands.ts";
import { addRisk } from "./risk/commands.ts";
import { addRouting } from "./routing/commands.ts";
import { addSurveillance } from "./surveillance/commands.ts";

export function addFeatureCommands(program: Command): void {
  addOrders(program);
  addMarketData(program);
  addMembers(program);
  addRisk(program);
  addRouting(program);
  addComplaints(program);
  addClearing(program);
  addSurveillance(program);
  addOperations(program);
}
