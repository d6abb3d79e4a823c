// Signs in with API keys, and restores the logins when the tab reloads.

import { useEffect, useMemo, useState } from "preact/hooks";
import { VenueClient, VenueRefusal } from "../../client/index.ts";
import type { Login, Session } from "../session.ts";
import { importKeysFromUrl, storedKeys, storeKeys } from "./key-storage.ts";

const RETRY_MILLIS = 2_000;
const PRINTABLE = /^[!-~]+$/;

class UnknownKey extends Error {}

async function logIn(key: string): Promise<Login> {
  const client = new VenueClient({ url: location.origin, key });
  try {
    if (PRINTABLE.test(key)) return { ...(await client.me()), key, client };
  } catch (error) {
    if (!(error instanceof VenueRefusal && error.problem.status === 401)) throw error;
  }
  throw new UnknownKey("The venue does not know this key.");
}

/** Null for a key that the venue refuses. Retries for as long as the venue is unreachable. */
async function restoreLogin(key: string): Promise<Login | null> {
  for (;;) {
    try {
      return await logIn(key);
    } catch (error) {
      if (error instanceof UnknownKey) return null;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
    }
  }
}

interface SessionState {
  readonly session: Session;
  readonly isRestoring: boolean;
  /** A key from the link or from earlier in this tab was refused. */
  readonly hasRejectedKey: boolean;
}

/** One member and one operator can be signed in at once. */
export function useSessionState(): SessionState {
  const [logins, setLogins] = useState<readonly (Login | null)[] | undefined>(undefined);
  const market = useMemo(() => {
    const client = new VenueClient({ url: location.origin });
    return { client, stream: client.stream() };
  }, []);

  useEffect(() => {
    const restore = () => Promise.all(storedKeys().map(restoreLogin)).then(setLogins);
    const followLink = () => importKeysFromUrl() && restore();
    importKeysFromUrl();
    void restore();
    addEventListener("hashchange", followLink);
    return () => removeEventListener("hashchange", followLink);
  }, []);

  const operator = logins?.findLast((login) => login?.role === "operator") ?? null;
  const trader = logins?.findLast((login) => login?.mpid) ?? null;
  const member = useMemo(
    () => (trader?.mpid ? { ...trader, mpid: trader.mpid, stream: trader.client.stream() } : null),
    [trader],
  );
  useEffect(() => () => member?.stream.close(), [member]);
  useEffect(() => {
    if (logins !== undefined) storeKeys([trader, operator].flatMap((login) => login?.key ?? []));
  }, [logins]);

  const session = useMemo(() => {
    async function signIn(key: string): Promise<void> {
      const login = await logIn(key);
      setLogins((others = []) => [...others.filter((other) => other !== null), login]);
    }
    return { ...market, member, operator, signIn, signOut: () => setLogins([]) };
  }, [member, operator]);
  return { session, isRestoring: logins === undefined, hasRejectedKey: logins?.includes(null) ?? false };
}
