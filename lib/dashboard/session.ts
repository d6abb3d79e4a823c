// The signed-in member and operator, as every page sees them.

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Identity, MarketStream, VenueClient } from "../client/index.ts";

/** A key that the venue has recognised. */
export interface Login extends Identity {
  readonly key: string;
  readonly client: VenueClient;
}

export interface MemberLogin extends Login {
  readonly mpid: string;
  /** Signed in with the member's key, for its `executions`. */
  readonly stream: MarketStream;
}

export interface Session {
  /** Carries no key. */
  readonly client: VenueClient;
  /** The public feeds, shared by every panel. */
  readonly stream: MarketStream;
  readonly member: MemberLogin | null;
  readonly operator: Login | null;
  /** Signs in as the key's member or as the operator. Throws if the venue does not know the key. */
  signIn(key: string): Promise<void>;
  signOut(): void;
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (session === null) throw new Error("useSession needs a SessionContext above it");
  return session;
}
