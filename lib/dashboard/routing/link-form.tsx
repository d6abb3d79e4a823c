import { useState } from "preact/hooks";
import type { LinkView, VenueClient } from "../../client/index.ts";
import { LINK_FAILURES, type LinkFailure } from "../../features/routing/link.ts";
import { useAction } from "../action.ts";
import { CheckField, Form, SelectField, TextField } from "../components/fields.tsx";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";
import { humanize } from "../format.ts";
import { BLANK_DRAFT, draftOf, type LinkDraft, linkOf, symbolsOf } from "./link-draft.ts";

interface FieldsProps {
  readonly draft: LinkDraft;
  change(fields: Partial<LinkDraft>): void;
}

const QUOTE_FIELDS = [
  ["bid", "price", "bid"],
  ["bidSize", "shares", "bid size"],
  ["ask", "price", "ask"],
  ["askSize", "shares", "ask size"],
] as const;

function CrossbookFields({ draft, change }: FieldsProps) {
  return (
    <>
      <div class="full-width">
        <TextField label="URL" required placeholder="https://" value={draft.url} onChange={(url) => change({ url })} />
      </div>
      <label class="field full-width">
        <span>A member's key at that venue</span>
        <input
          type="password"
          autocomplete="off"
          value={draft.key}
          onInput={(event) => change({ key: event.currentTarget.value })}
        />
      </label>
      <p class="muted">The key is never shown again. Leave it empty to keep the one that a link has.</p>
    </>
  );
}

function SimulatedFields({ draft, change }: FieldsProps) {
  const { quotes } = draft;
  return (
    <>
      <TextField
        label="Delay, in ms"
        format="shares"
        value={draft.delayMillis}
        onChange={(delayMillis) => change({ delayMillis })}
      />
      <SelectField
        label="Failure"
        value={draft.failure}
        onChange={(failure) => change({ failure: failure as LinkFailure })}
      >
        {LINK_FAILURES.map((failure) => (
          <option key={failure} value={failure}>
            {humanize(failure)}
          </option>
        ))}
      </SelectField>
      {symbolsOf(draft).flatMap((symbol) =>
        QUOTE_FIELDS.map(([field, format, title]) => (
          <TextField
            key={`${symbol} ${field}`}
            label={`${symbol} ${title}`}
            format={format}
            placeholder={format === "shares" ? "100" : "None"}
            value={quotes[symbol]?.[field] ?? ""}
            onChange={(text) => change({ quotes: { ...quotes, [symbol]: { ...quotes[symbol], [field]: text } } })}
          />
        )),
      )}
    </>
  );
}

interface LinkFormProps {
  readonly client: VenueClient;
  /** The link to edit. Without it, the form creates a link. */
  readonly link: LinkView | undefined;
  onDone(): void;
}

export function LinkForm({ client, link, onDone }: LinkFormProps) {
  const [draft, setDraft] = useState(link ? draftOf(link) : BLANK_DRAFT);
  const { error, isBusy, run } = useAction();
  const change = (fields: Partial<LinkDraft>) => setDraft((before) => ({ ...before, ...fields }));
  async function save(): Promise<void> {
    await client.links.set(linkOf(draft));
    setDraft(BLANK_DRAFT);
    onDone();
  }
  const Fields = draft.kind === "crossbook" ? CrossbookFields : SimulatedFields;
  return (
    <Panel title={link ? `Link to ${link.name}` : "New link"}>
      <Form class="padded" onSubmit={() => run(save)}>
        <TextField
          label="Name"
          required
          disabled={link !== undefined}
          value={draft.name}
          onChange={(name) => change({ name })}
        />
        <SelectField label="Kind" value={draft.kind} onChange={(kind) => change({ kind: kind as LinkDraft["kind"] })}>
          <option value="crossbook">Crossbook venue</option>
          <option value="simulated">Simulated</option>
        </SelectField>
        <div class="full-width">
          <TextField label="Symbols" required value={draft.symbols} onChange={(symbols) => change({ symbols })} />
        </div>
        <Fields draft={draft} change={change} />
        <CheckField
          label="Dark: its quotes are not protected"
          value={draft.dark}
          onChange={(dark) => change({ dark })}
        />
        <button type="submit" class="primary" disabled={isBusy}>
          {link ? "Save" : "Link"}
        </button>
        {link && (
          <button type="button" onClick={onDone}>
            Cancel
          </button>
        )}
        <ErrorMessage error={error} />
      </Form>
    </Panel>
  );
}
