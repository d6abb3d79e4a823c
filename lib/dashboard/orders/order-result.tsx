import { type Outcome, VenueRefusal } from "../../client/index.ts";
import { ErrorMessage } from "../components/placeholders.tsx";
import { formatPrice, formatShares } from "../format.ts";
import { CauseText } from "./cause-text.tsx";

function summaryOf({ order }: Outcome): string {
  const { status, quantity, executedQuantity, averagePrice, workingPrice } = order;
  const fill = `${formatShares(executedQuantity)} at ${formatPrice(averagePrice)}`;
  if (status === "filled") return `Filled ${fill}`;
  if (status === "cancelled") return executedQuantity > 0 ? `Filled ${fill}, and the rest cancelled` : "Cancelled";
  if (status === "partiallyFilled") return `Filled ${fill}, of ${formatShares(quantity)}`;
  return workingPrice === null ? "Accepted" : `Accepted, and repriced to ${formatPrice(workingPrice)}`;
}

/** The immediate result of the ticket's last order. */
export function OrderResult({ outcome, error }: { readonly outcome: Outcome | null; readonly error: unknown }) {
  if (error instanceof VenueRefusal && error.problem.rule) {
    const { rule, detail } = error.problem;
    return (
      <p class="error-message" role="alert">
        Rejected. <CauseText cause={{ rule, message: detail }} />
      </p>
    );
  }
  if (error !== undefined) return <ErrorMessage error={error} />;
  if (outcome === null) return null;
  const cause = outcome.events.findLast((event) => event.type === "repriced" || event.type === "cancelled");
  return (
    <p class={`order-result ${cause ? "adjusted" : ""}`} role="status">
      {summaryOf(outcome)}. {cause && <CauseText cause={cause} />}
    </p>
  );
}
