import "./surveillance.css";
import { useState } from "preact/hooks";
import type { AlertView, TrailedOrder } from "../../client/index.ts";
import { useSession } from "../session.ts";
import { Alerts } from "./alerts.tsx";
import { AuditTrail } from "./audit-trail.tsx";
import { Evidence } from "./evidence.tsx";

/** Only the operator sees alerts. A member can follow its own orders. */
export function SurveillancePage() {
  const { operator, member } = useSession();
  const [alert, setAlert] = useState<AlertView | null>(null);
  const [order, setOrder] = useState<TrailedOrder | null>(null);
  const login = operator ?? member;
  if (login === null) return null;
  return (
    <div class={operator ? "surveillance with-alerts" : "surveillance"}>
      {operator && <Alerts client={operator.client} selected={alert} onSelect={setAlert} />}
      {operator && <Evidence client={operator.client} alert={alert} onOrder={setOrder} />}
      <AuditTrail client={login.client} asksMpid={operator !== null} order={order} onOrder={setOrder} />
    </div>
  );
}
