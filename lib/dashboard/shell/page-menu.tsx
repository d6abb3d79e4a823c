import { useEffect, useRef, useState } from "preact/hooks";
import type { Page } from "./pages.tsx";

/** This many links fit beside the symbols on a phone. */
const MAX_INLINE_PAGES = 2;

/** A row of links. Where a long one does not fit, the style sheet puts it behind the button. */
export function PageMenu({ pages, path }: { readonly pages: readonly Page[]; readonly path: string }) {
  const [isOpen, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (!isOpen) return;
    const closeOnClick = ({ target }: Event) => target !== button.current && setOpen(false);
    function closeOnEscape({ key }: KeyboardEvent): void {
      if (key !== "Escape") return;
      setOpen(false);
      button.current?.focus();
    }
    addEventListener("click", closeOnClick);
    addEventListener("keydown", closeOnEscape);
    return () => {
      removeEventListener("click", closeOnClick);
      removeEventListener("keydown", closeOnEscape);
    };
  }, [isOpen]);

  return (
    <div class={pages.length > MAX_INLINE_PAGES ? "page-menu long" : "page-menu"}>
      <button ref={button} type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Menu
      </button>
      <nav aria-label="Pages">
        {pages.map((page) => (
          <a key={page.path} href={`#/${page.path}`} aria-current={page.path === path ? "page" : undefined}>
            {page.title}
          </a>
        ))}
      </nav>
    </div>
  );
}
