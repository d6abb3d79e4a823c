const STORAGE_KEY = "crossbook.keys";
const LINK_PREFIX = "#keys=";

function parseKeys(text: string): string[] {
  return text.split(",").filter((key) => key !== "");
}

/** Stored keys last as long as the tab. */
export function storedKeys(): string[] {
  return parseKeys(sessionStorage.getItem(STORAGE_KEY) ?? "");
}

export function storeKeys(keys: readonly string[]): void {
  sessionStorage.setItem(STORAGE_KEY, keys.join(","));
}

/** Stores the keys of a `#keys=A,B` link and removes them from the URL and history. False if there is no such link. */
export function importKeysFromUrl(): boolean {
  if (!location.hash.startsWith(LINK_PREFIX)) return false;
  storeKeys(parseKeys(new URLSearchParams(location.hash.slice(1)).get("keys") ?? ""));
  history.replaceState(null, "", "#/");
  return true;
}
