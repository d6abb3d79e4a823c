import { createCodec } from "../binary/layouts.ts";
import { HEADER, type ItchMessage, LAYOUTS } from "./messages.ts";

export class ItchError extends Error {}

export const { lengthOf, decode, encode } = createCodec<ItchMessage>({
  name: "ITCH 5.0",
  header: HEADER,
  layouts: LAYOUTS,
  ErrorClass: ItchError,
});
