import type { ExecutionReport } from "../../client/index.ts";
import type { Cause } from "../../engine/events.ts";

type ReportOf<Type> = Extract<ExecutionReport, { type: Type }>;

const MAX_REPORTS = 1_000;

/** Keeps what only the executions feed carries: why orders were repriced, cancelled or rejected, and away fills. */
export class ExecutionReports {
  /** The latest for each `clientOrderId`. */
  readonly causes = new Map<string, Cause>();
  /** Orders that never reached the book. */
  readonly rejections: ReportOf<"rejected">[] = [];
  readonly awayFills: ReportOf<"awayFill">[] = [];

  apply(report: ExecutionReport): void {
    switch (report.type) {
      case "accepted":
      case "replaced":
        this.causes.delete(report.clientOrderId);
        break;
      case "repriced":
      case "cancelled":
      case "suspended":
        this.setCause(report.clientOrderId, report);
        break;
      case "rejected":
        if (report.request === "order") appendBounded(this.rejections, report);
        else if (report.clientOrderId !== null)
          this.setCause(report.clientOrderId, { ...report, message: `${report.request} refused: ${report.message}` });
        break;
      case "routed":
        this.setRoutingCause(report, `${report.quantity} routed to ${report.venue}`);
        break;
      case "returned":
        this.setRoutingCause(report, `${report.quantity} returned from ${report.venue}`);
        break;
      case "awayFill":
        this.setRoutingCause(report, `${report.quantity} filled at ${report.venue}`);
        appendBounded(this.awayFills, report);
    }
  }

  private setRoutingCause(
    { type, clientOrderId }: ReportOf<"routed" | "returned" | "awayFill">,
    message: string,
  ): void {
    this.setCause(clientOrderId, { reason: type, rule: "4758", message });
  }

  private setCause(clientOrderId: string, cause: Cause): void {
    this.causes.delete(clientOrderId);
    this.causes.set(clientOrderId, cause);
    if (this.causes.size > MAX_REPORTS) this.causes.delete(this.causes.keys().next().value as string);
  }
}

function appendBounded<Report>(reports: Report[], report: Report): void {
  if (reports.push(report) > MAX_REPORTS) reports.shift();
}
