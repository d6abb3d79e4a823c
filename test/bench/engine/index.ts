import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { figure, percentile, table } from "../venue/figures.ts";
import { AAPL } from "./real-hour.ts";
import { SHAPES } from "./workloads.ts";

const ROUNDS = 3;
/** The bundle of trial.ts lies beside that of main.ts. */
const TRIAL = fileURLToPath(new URL("trial.js", import.meta.url));

function trial(...args) {
  const flags = ["--expose-gc", "--max-old-space-size=4096"];
  return JSON.parse(execFileSync(process.execPath, [...flags, TRIAL, ...args.map(String)]).toString());
}

/** The trials take turns, so that a slow minute of the machine falls on all alike. */
function runInterleaved(...trials) {
  const rounds = Array.from({ length: ROUNDS }, () => trials.map((args) => trial(...args)));
  return trials.map((_, index) => rounds.map((round) => round[index]));
}

const median = (runs, field) =>
  percentile(
    runs.map((run) => run[field]),
    50,
  );
const millions = (perSecond) => figure(perSecond / 1e6, 2);

function checkTrades(workload, name, run, limit) {
  if (!run.finished || (run.trades === limit.trades && run.digest === limit.digest)) return;
  throw new Error(`On ${workload}, the ${run.trades} trades of ${name} are not the bare book's ${limit.trades}`);
}

function throughputRow(workload) {
  const [ours, bare] = runInterleaved(["throughput", "crossbook", workload], ["throughput", "bare", workload]);
  const peer = trial("throughput", "peer", workload);
  checkTrades(workload, "crossbook", ours[0], bare[0]);
  checkTrades(workload, "nodejs-order-book", peer, bare[0]);
  const [rate, limit] = [median(ours, "perSecond"), median(bare, "perSecond")];
  const { p50, p99 } = trial("latency", "crossbook", workload);
  return [
    workload,
    millions(rate),
    `${millions(peer.perSecond)}${peer.finished ? "" : " (stopped)"}`,
    millions(limit),
    `${figure(rate / peer.perSecond, 1)}×`,
    `${figure((100 * rate) / limit)}%`,
    `${figure(p50)} ns`,
    `${figure(p99)} ns`,
  ];
}

function growthRow(measure, name, [few, many], unit) {
  const [small, large] = runInterleaved([name, few], [name, many]).map((runs) => median(runs, "cost"));
  const cell = (cost, orders) => `${figure(cost)} ${unit} at ${figure(orders)}`;
  return [measure, cell(small, few), cell(large, many), `${figure(large / small, 1)}×`];
}

/** The engine's figures, as lines of Markdown. */
export function benchEngine() {
  const workloads = [...Object.keys(SHAPES), ...(existsSync(AAPL) ? ["AAPL"] : [])];
  const header = ["Workload", "Crossbook", "Peer", "Bare book", "Against the peer", "Of the bare book", "p50", "p99"];
  return [
    ...table(header, workloads.map(throughputRow)),
    ...table(
      ["Cost, by the number of orders", "Small", "Large", "Ratio"],
      [
        growthRow("A message", "depth", [10_000, 1_000_000], "ns"),
        growthRow("An opening cross", "cross", [100_000, 1_000_000], "ms"),
      ],
    ),
    `A resting order takes ${figure(trial("memory", 1_000_000).bytes)} bytes, its id included.`,
    "",
  ];
}
