// Brut is described in part XII of Nasdaq's 2005 description of its markets.
export const BRUT = "2005 description, XII";
export const TYPES = `${BRUT}.C`;
export const TIMES = `${BRUT}.D`;
export const ROUTER = `${BRUT}.E`;
export const ALGORITHM = `${BRUT}.F`;
