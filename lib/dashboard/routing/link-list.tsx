import type { LinkView, VenueClient } from "../../client/index.ts";
import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { NO_VALUE } from "../format.ts";
import type { Query } from "../query.ts";

interface LinkListProps {
  readonly client: VenueClient;
  readonly links: Query<LinkView[]>;
  onEdit(link: LinkView): void;
}

function marketOf(link: LinkView): string {
  if (link.kind === "crossbook") return link.url;
  return `Simulated, ${link.failure === "none" ? `${link.delayMillis} ms` : link.failure}`;
}

function stateOf({ fault, checkedAt }: LinkView) {
  if (fault !== null) return <span class="down">{fault}</span>;
  return checkedAt === null ? "Not asked yet" : <span class="up">Arriving</span>;
}

const COLUMNS: readonly Column<LinkView>[] = [
  { title: "Name", cell: ({ name, dark }) => <b>{dark ? `${name} (dark)` : name}</b> },
  { title: "Market", class: "wide-only", cell: marketOf },
  { title: "Symbols", class: "routing-wrap", cell: ({ symbols }) => symbols.join(" ") },
  { title: "Quotes", class: "routing-wrap", cell: stateOf },
  { title: "Self-help", class: "routing-wrap", cell: ({ selfHelp }) => selfHelp.join(" ") || NO_VALUE },
];

export function LinkList({ client, links, onEdit }: LinkListProps) {
  const { error, run } = useAction();
  const change = (work: () => Promise<unknown>) => () => run(() => work().then(links.reload));
  const remove = async (name: string) => confirm(`Remove the link to ${name}?`) && client.links.remove(name);
  const controls = (link: LinkView) => (
    <div class="routing-controls">
      <button type="button" onClick={change(() => client.links.setSelfHelp(link.name, link.selfHelp.length === 0))}>
        {link.selfHelp.length === 0 ? "Declare self-help" : "End self-help"}
      </button>
      <button type="button" onClick={() => onEdit(link)}>
        Edit
      </button>
      <button type="button" onClick={change(() => remove(link.name))}>
        Remove
      </button>
    </div>
  );
  return (
    <Panel title="Linked markets">
      {links.value === undefined ? (
        <LoadingOrError error={links.error} />
      ) : (
        <>
          <ErrorMessage error={error ?? links.error} />
          <Table
            label="Linked markets"
            columns={[...COLUMNS, { title: "", cell: controls }]}
            rows={links.value}
            rowKey={({ name }) => name}
            empty="No market is linked."
          />
        </>
      )}
    </Panel>
  );
}
