// The dashboard's hash URLs.

import { useEffect, useState } from "preact/hooks";

export function symbolLink(symbol: string): string {
  return `#/symbol/${encodeURIComponent(symbol)}`;
}

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** `#/symbol/ZVZZT` is the page `symbol` with the parameter `ZVZZT`. */
export function useRoute(): { path: string; parameter: string } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = () => setHash(location.hash);
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  const [, path = "", parameter = ""] = hash.split("/").map(decodeSegment);
  return { path, parameter };
}
