import type { Fields } from "../codec/writer.ts";

type Codes = readonly [letter: string, extended: number, ordRejReason?: number];

const CLOSED: Codes = ["C", 0x02, 2];
const BAD_PRICE: Codes = ["X", 0x1d];
const BAD_CROSS: Codes = ["V", 0x14];
const NOT_AUTHORIZED: Codes = ["L", 0x0c];
const NOT_OFFERED: Codes = ["A", 0x0f];

/** The venue's reasons and the gateway's own, as Nasdaq's letter, its extended code and standard FIX's OrdRejReason. */
const REJECT_CODES = new Map<string, Codes>([
  ["unknownSymbol", ["S", 0x17, 1]],
  ["marketClosed", CLOSED],
  ["outsideHours", CLOSED],
  ["halted", ["H", 0x07]],
  ["haltedForTheDay", ["H", 0x07]],
  ["invalidSide", ["I", 0x09]],
  ["invalidSize", ["Q", 0x13]],
  ["invalidMinimum", ["K", 0x0d]],
  ["invalidReserve", ["D", 0x04]],
  ["invalidPrice", BAD_PRICE],
  ["invalidIncrement", BAD_PRICE],
  ["invalidDiscretion", BAD_PRICE],
  ["priceRequired", BAD_PRICE],
  ["priceNotAllowed", BAD_PRICE],
  ["limitTooFar", BAD_PRICE],
  ["limitOrderProtection", ["e", 0x06, 3]],
  ["lateOrderPrice", ["X", 0x19]],
  ["invalidPeg", ["E", 0x05]],
  ["noPegPrice", ["B", 0x01]],
  ["noReferencePrice", ["B", 0x0e]],
  ["invalidDisplay", ["A", 0x03]],
  ["invalidOrderType", ["V", 0x0f]],
  ["invalidCross", BAD_CROSS],
  ["noCross", BAD_CROSS],
  ["tooLateForCross", ["V", 0x14, 4]],
  ["unknownDestination", ["W", 0x1c]],
  ["invalidFirm", NOT_AUTHORIZED],
  ["entryDisabled", NOT_AUTHORIZED],
  ["memberSuspended", NOT_AUTHORIZED],
  ["notMarketMaker", NOT_AUTHORIZED],
  ["roleNotAllowed", NOT_AUTHORIZED],
  ["locateRequired", ["Y", 0x27]],
  ["unsupported", NOT_OFFERED],
  ["notInEdition", NOT_OFFERED],
  ["attributeNotAllowed", NOT_OFFERED],
  ["contradictoryAttributes", NOT_OFFERED],
  ["timeInForceNotAllowed", NOT_OFFERED],
  ["duplicateOrderId", ["O", 0x0f, 6]],
  ["shareSizeControl", ["p", 0x31, 3]],
  ["notionalControl", ["n", 0x30, 3]],
  ["isoControl", ["o", 0x24]],
  ["duplicateControl", ["w", 0x2a, 6]],
  ["routedVolume", ["Z", 0x1e, 3]],
  ["killSwitch", ["x", 0x20, 3]],
  ["engineError", ["J", 0x0a]],
]);

const CANCEL_CODES = new Map(
  Object.entries({
    U: ["requested"],
    I: ["immediateOrCancel", "routedUnexecuted"],
    T: ["expired"],
    S: ["killSwitch", "suspended"],
    D: ["protectedQuote", "shortSaleTest", "priceBand"],
    Q: ["selfTrade"],
    C: ["crossOver"],
    q: ["minimumQuantity", "oddLot"],
    K: ["collar"],
    H: ["halted", "haltedForTheDay"],
    X: ["openingPriceTest"],
    J: ["routeTimeout"],
    A: ["corporateAction"],
    F: ["wouldLock"],
    G: ["postOnly"],
    L: ["disconnected"],
  }).flatMap(([letter, reasons]) => reasons.map((reason) => [reason, letter] as const)),
);

export interface Reason {
  readonly reason: string;
  readonly message: string;
}

export function rejectFields({ reason, message }: Reason): Fields {
  const [letter, extended, ordRejReason = 0] = REJECT_CODES.get(reason) ?? ["O", 0x0f];
  return { OrdRejReason: ordRejReason, Text: `${letter}: ${message}`, ExtendedReasonCode: extended };
}

export function cancelText({ reason, message }: Reason): string {
  return `${CANCEL_CODES.get(reason) ?? "Z"}: ${message}`;
}
