// Creates a venue's records and keys at its first start, and finds the keys again at later starts.

import type { Services } from "../../core/services.ts";
import type { VenueConfig } from "../../core/venue/config.ts";
import { addKey, findKey, keyIdOf, newKey, OPERATOR } from "../../core/venue/keys.ts";
import { setUpVenue } from "../../core/venue/setup.ts";
import { addMember } from "../../features/members/members.ts";
import { DEMO_MEMBERS } from "./demo.ts";
import { readKeys, type VenueKeys, writeKeys } from "./keys-file.ts";

const CHANGED_BY = "serve";

/** Makes a venue in empty tables. Keys that the file already holds are used again. */
export async function initializeVenue(
  services: Services,
  keysPath: string | undefined,
  config: VenueConfig,
  withDemoMembers: boolean,
): Promise<VenueKeys> {
  const saved = keysPath === undefined ? undefined : await readKeys(keysPath);
  const keys: VenueKeys = { operator: saved?.operator ?? newKey(), members: {} };
  await setUpVenue(services, config, keys.operator);
  for (const [mpid, role] of Object.entries(withDemoMembers ? DEMO_MEMBERS : {})) {
    const key = saved?.members[mpid] ?? newKey();
    keys.members[mpid] = key;
    await addMember(services, { mpid, role }, CHANGED_BY);
    await addKey(services, { mpid, role }, key, CHANGED_BY);
  }
  if (keysPath !== undefined) await writeKeys(keysPath, keys);
  return keys;
}

/** The keys of an existing venue. The tables hold only hashes, so without the file the operator gets a new key. */
export async function recoverKeys(services: Services, keysPath: string): Promise<VenueKeys> {
  const saved = await readKeys(keysPath);
  if (saved) {
    for (const [holder, key] of Object.entries({ "the operator": saved.operator, ...saved.members })) {
      // A record that cannot be read fails the requests that need it.
      if (await findKey(services, keyIdOf(key)).catch(() => true)) continue;
      const remedy = "Mend the file, or move it away to get a new operator key";
      services.logger.warn(`the key of ${holder} in ${keysPath} is damaged, or not of this venue. ${remedy}`, {});
    }
    return saved;
  }
  const keys = { operator: newKey(), members: {} };
  await addKey(services, OPERATOR, keys.operator, CHANGED_BY);
  await services.store.synced();
  await writeKeys(keysPath, keys);
  return keys;
}
