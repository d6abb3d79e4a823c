import "./members.css";
import { useState } from "preact/hooks";
import type { VenueClient } from "../../client/index.ts";
import { SelectField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { CompliancePanel } from "./compliance.tsx";
import { FirmsPanel } from "./firms-panel.tsx";
import { MarketMakersPanel, REFRESH_MILLIS } from "./market-makers.tsx";
import { RegistrationsPanel } from "./registrations.tsx";

export function MembersPage() {
  const { operator, member } = useSession();
  const login = operator ?? member;
  if (login !== null) return <Members key={login.key} client={login.client} isOperator={operator !== null} />;
  return (
    <Panel title="Members">
      <Empty>Sign in to see your firm, its registrations and its compliance.</Empty>
    </Panel>
  );
}

function Members({ client, isOperator }: { readonly client: VenueClient; readonly isOperator: boolean }) {
  const listed = useQuery(() => client.symbols(), [client]);
  const firms = useQuery(() => client.firms.list(), [client], REFRESH_MILLIS);
  const [selected, setSelected] = useState<string>();
  if (listed.value === undefined || firms.value === undefined)
    return <LoadingOrError error={listed.error ?? firms.error} />;
  const symbols = listed.value.map((listing) => listing.symbol);
  const symbol = selected ?? symbols[0];
  const shared = { client, isOperator, firms: firms.value };
  return (
    <div class="members-page">
      <FirmsPanel {...shared} onChanged={firms.reload} />
      {symbol !== undefined && (
        <>
          <MarketMakersPanel symbol={symbol}>
            <SelectField label="Symbol" value={symbol} onChange={setSelected}>
              {symbols.map((each) => (
                <option key={each}>{each}</option>
              ))}
            </SelectField>
          </MarketMakersPanel>
          <RegistrationsPanel {...shared} symbol={symbol} />
          <CompliancePanel client={client} symbol={symbol} />
        </>
      )}
    </div>
  );
}
