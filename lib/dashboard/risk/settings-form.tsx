import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { useAction } from "../action.ts";
import { CheckField, Form, parseShares, TextField } from "../components/fields.tsx";
import { ErrorMessage } from "../components/placeholders.tsx";

type Setting = string | number | boolean | null;
export type Settings = Readonly<Record<string, Setting>>;

interface SettingsFormProps {
  readonly fields: readonly (readonly [name: string, label: string, holds: "price" | "shares" | "flag"])[];
  readonly settings: Settings;
  readonly children?: ComponentChildren;
  /** Gets the fields that were edited. Without it, the form is read-only. */
  readonly save: ((edited: Settings) => Promise<unknown>) | undefined;
}

export function SettingsForm({ fields, settings, save, children }: SettingsFormProps) {
  const [edits, setEdits] = useState<Record<string, string | boolean>>({});
  const { error, run } = useAction();
  function read([name, , format]: SettingsFormProps["fields"][number]): [string, Setting][] {
    const edit = edits[name];
    if (typeof edit !== "string") return edit === undefined ? [] : [[name, edit]];
    return [[name, edit === "" ? null : format === "shares" ? parseShares(edit) : edit]];
  }
  const submit = () => run(async () => save?.(Object.fromEntries(fields.flatMap(read))).then(() => setEdits({})));
  return (
    <fieldset class="risk-form" disabled={save === undefined}>
      <Form class="padded" onSubmit={submit}>
        {fields.map(([name, label, format]) => {
          const value = edits[name] ?? settings[name] ?? "";
          const onChange = (edit: string | boolean) => setEdits({ ...edits, [name]: edit });
          return format === "flag" ? (
            <CheckField key={name} label={label} value={value === true} onChange={onChange} />
          ) : (
            <TextField
              key={name}
              label={label}
              format={format}
              placeholder="Off"
              value={`${value}`}
              onChange={onChange}
            />
          );
        })}
        {children}
        {save && (
          <button type="submit" class="primary" disabled={Object.keys(edits).length === 0}>
            Save
          </button>
        )}
        <ErrorMessage error={error} />
      </Form>
    </fieldset>
  );
}
