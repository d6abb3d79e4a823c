interface ToggleGroupProps<Value> {
  readonly label: string;
  readonly options: readonly (readonly [value: Value, title: string])[];
  readonly value: Value;
  onChange(value: Value): void;
}

/** A row of buttons, of which one is pressed. */
export function ToggleGroup<Value>({ label, options, value, onChange }: ToggleGroupProps<Value>) {
  return (
    <fieldset class="toggle-group" aria-label={label}>
      {options.map(([option, title]) => (
        <button key={title} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {title}
        </button>
      ))}
    </fieldset>
  );
}
