import { useEffect, useRef } from "preact/hooks";
import { symbolLink } from "../route.ts";

/** The slash key focuses the search box, unless the user is typing in a field. */
export function SymbolSearch({ symbols }: { readonly symbols: readonly string[] }) {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      if (event.key !== "/" || (event.target as Element).matches("input, textarea, select")) return;
      event.preventDefault();
      input.current?.focus();
    }
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);

  function open(event: Event): void {
    event.preventDefault();
    const typed = input.current?.value.trim().toUpperCase();
    if (!typed) return;
    location.hash = symbolLink(
      symbols.find((symbol) => symbol === typed) ?? symbols.find((symbol) => symbol.startsWith(typed)) ?? typed,
    );
    input.current?.form?.reset();
    input.current?.blur();
  }

  return (
    <form class="symbol-search" onSubmit={open}>
      <input ref={input} list="listed-symbols" aria-label="Go to" placeholder="Symbol  /" autocomplete="off" />
      <datalist id="listed-symbols">
        {symbols.map((symbol) => (
          <option key={symbol} value={symbol} />
        ))}
      </datalist>
    </form>
  );
}
