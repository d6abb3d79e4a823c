import { useState } from "preact/hooks";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { EndpointPage, Method } from "./endpoint.tsx";
import { AUDIENCES, type Endpoint, endpointsOf, type OpenApi } from "./openapi.ts";
import "./reference.css";

const OPENAPI_PATH = "/v1/openapi.json";

interface RouteIndexProps {
  readonly endpoints: readonly Endpoint[];
  readonly shown: Endpoint;
  onSelect(operationId: string): void;
}

function RouteIndex({ endpoints, shown, onSelect }: RouteIndexProps) {
  const [filter, setFilter] = useState("");
  const words = filter.toLowerCase().split(/\s+/);
  const found = endpoints.filter(({ method, path, summary }) =>
    words.every((word) => `${method} ${path} ${summary}`.toLowerCase().includes(word)),
  );
  const search = (
    <input
      type="search"
      aria-label="Find a route"
      placeholder="Find a route"
      value={filter}
      onInput={(event) => setFilter(event.currentTarget.value)}
    />
  );
  return (
    <Panel title="Routes" class="route-index" actions={search}>
      {found.length === 0 && <Empty>No route matches.</Empty>}
      {AUDIENCES.filter((audience) => found.some((each) => each.audience === audience)).map((audience) => (
        <nav key={audience} aria-label={audience}>
          <h3>{audience}</h3>
          {found
            .filter((each) => each.audience === audience)
            .map(({ operationId, method, path, summary }) => (
              <button
                key={operationId}
                type="button"
                title={summary}
                aria-current={operationId === shown.operationId}
                onClick={() => onSelect(operationId)}
              >
                <Method method={method} /> <code>{path}</code>
              </button>
            ))}
        </nav>
      ))}
    </Panel>
  );
}

export function ReferencePage() {
  const { client } = useSession();
  const { value: api, error } = useQuery(() => client.request<OpenApi>("GET", OPENAPI_PATH), [client]);
  const [selected, setSelected] = useState<string | null>(null);
  const endpoints = api ? endpointsOf(api) : [];
  const shown = endpoints.find(({ operationId }) => operationId === selected) ?? endpoints[0];
  if (api === undefined || shown === undefined) {
    return (
      <Panel title="API reference">
        <LoadingOrError error={error} />
      </Panel>
    );
  }
  return (
    <div class="api-reference">
      <RouteIndex endpoints={endpoints} shown={shown} onSelect={setSelected} />
      <Panel key={shown.operationId} title="API reference" actions={<a href={OPENAPI_PATH}>openapi.json</a>}>
        <EndpointPage endpoint={shown} schemas={api.components.schemas} />
      </Panel>
    </div>
  );
}
