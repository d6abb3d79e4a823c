import { isIPv6 } from "node:net";

export const LOOPBACK = "127.0.0.1";

export function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|::1|localhost)$/i.test(host);
}

export function isWildcardAddress(host: string): boolean {
  return host === "0.0.0.0" || host === "::";
}

/** As a URL or a `Host` header has it. */
export function hostInUrl(host: string): string {
  return (isIPv6(host) ? `[${host}]` : host).toLowerCase();
}

/** Where this machine reaches a server that listens on `host`. */
export function reachableHost(host: string): string {
  return isWildcardAddress(host) ? LOOPBACK : host;
}
