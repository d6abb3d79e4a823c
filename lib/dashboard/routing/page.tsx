import { useState } from "preact/hooks";
import type { LinkView, VenueClient } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { Empty } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { ErrorAccountPanel } from "./error-account.tsx";
import { LinkForm } from "./link-form.tsx";
import { LinkList } from "./link-list.tsx";
import { OrdersAway } from "./orders-away.tsx";
import "./routing.css";

export function RoutingPage() {
  const { operator } = useSession();
  if (operator !== null) return <Routing client={operator.client} />;
  return (
    <Panel title="Routing">
      <Empty>Sign in with an operator's key to link other markets and follow the orders that are away.</Empty>
    </Panel>
  );
}

function Routing({ client }: { readonly client: VenueClient }) {
  const links = useQuery(() => client.links.list(), [client], 2_000);
  const [edited, setEdited] = useState<LinkView>();
  function close(): void {
    setEdited(undefined);
    links.reload();
  }
  return (
    <div class="routing">
      <LinkForm key={edited?.name ?? ""} client={client} link={edited} onDone={close} />
      <div class="routing-views">
        <LinkList client={client} links={links} onEdit={setEdited} />
        <OrdersAway client={client} />
        <ErrorAccountPanel client={client} />
      </div>
    </div>
  );
}
