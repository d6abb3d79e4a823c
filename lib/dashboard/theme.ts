import { useEffect, useState } from "preact/hooks";

type Theme = "light" | "dark";

const STORAGE_KEY = "crossbook.theme";
const CHANGE_EVENT = "themechange";

function currentTheme(): Theme {
  return document.documentElement.dataset.theme === "light" ? "light" : "dark";
}

/** Applies the theme last selected in this browser, or else the system's. */
export function restoreTheme(): void {
  const system = matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark";
  document.documentElement.dataset.theme = localStorage.getItem(STORAGE_KEY) ?? system;
}

export function selectTheme(theme: Theme): void {
  localStorage.setItem(STORAGE_KEY, theme);
  document.documentElement.dataset.theme = theme;
  dispatchEvent(new Event(CHANGE_EVENT));
}

export function useTheme(): Theme {
  const [theme, setTheme] = useState(currentTheme);
  useEffect(() => {
    const update = () => setTheme(currentTheme());
    addEventListener(CHANGE_EVENT, update);
    return () => removeEventListener(CHANGE_EVENT, update);
  }, []);
  return theme;
}

/** A CSS variable's value in the current theme, for drawing on a canvas: `cssVariable("buy")`. */
export function cssVariable(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
