import type { ComponentChildren } from "preact";
import "./fields.css";

/** What may be typed in a field of each kind. The venue validates the value itself. */
const INPUT_FORMATS = {
  shares: { pattern: "\\d{1,3}(,\\d{3})+|\\d+", inputMode: "numeric", title: "A whole number of shares" },
  price: { pattern: "\\d+(\\.\\d{1,4})?", inputMode: "decimal", title: "Dollars, such as 10.25" },
  offset: { pattern: "-?\\d+(\\.\\d{1,4})?", title: "Dollars, such as 0.02 or -0.02" },
  time: { pattern: "(\\d{4}-\\d\\d-\\d\\d[ T])?\\d{1,2}:\\d\\d(:\\d\\d)?", title: "Eastern time, such as 15:45" },
  market: { pattern: "[A-Z0-9_\\-]{1,16}", title: "A market's name in capitals, such as NYSE" },
  text: {},
} as const;
export type InputFormat = keyof typeof INPUT_FORMATS;

export function parseShares(text: string): number {
  return Number(text.replaceAll(",", ""));
}

interface FieldProps<Value> {
  readonly label: string;
  readonly value: Value;
  onChange(value: Value): void;
}

interface TextFieldProps extends FieldProps<string> {
  readonly format?: InputFormat;
  readonly placeholder?: string;
  readonly required?: boolean;
  readonly disabled?: boolean;
  readonly maxLength?: number;
}

export function TextField({ label, format = "text", onChange, ...input }: TextFieldProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        class={`input-${format}`}
        autocomplete="off"
        spellcheck={false}
        {...INPUT_FORMATS[format]}
        {...input}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </label>
  );
}

export function SelectField(props: FieldProps<string> & { readonly children: ComponentChildren }) {
  const { label, value, onChange, children } = props;
  return (
    <label class="field">
      <span>{label}</span>
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {children}
      </select>
    </label>
  );
}

export function CheckField({ label, value, onChange }: FieldProps<boolean>) {
  return (
    <label class="check-field">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

interface FormProps {
  readonly class?: string;
  readonly children: ComponentChildren;
  onSubmit(): void;
}

/** Fields in two columns. Enter submits it. */
export function Form({ class: name = "", children, onSubmit }: FormProps) {
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return (
    <form class={`field-grid ${name}`} onSubmit={submit}>
      {children}
    </form>
  );
}
