import type { Command } from "commander";
import { addClearing } from "./clearing/commands.ts";
import { addComplaints } from "./complaints/commands.ts";
import { addWatching } from "./market-data/commands.ts";
import { addFirms } from "./members/commands.ts";
import { addOperating } from "./operations/commands.ts";
import { addTrading } from "./orders/commands.ts";
import { addRisk } from "./risk/commands.ts";
import { addLinks } from "./routing/commands.ts";
import { addSurveillance } from "./surveillance/commands.ts";

export function addRemote(program: Command): void {
  addTrading(program);
  addWatching(program);
  addFirms(program);
  addRisk(program);
  addLinks(program);
  addComplaints(program);
  addClearing(program);
  addSurveillance(program);
  addOperating(program);
}
