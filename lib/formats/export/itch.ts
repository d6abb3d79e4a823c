import type { MarketEvent } from "../../protocol/events.ts";
import { fitsItch } from "../itch/codes.ts";
import { frame } from "../itch/framing.ts";
import type { ItchMessage } from "../itch/messages.ts";
import { ItchDay } from "./itch-day.ts";
import { OutputFile } from "./output-file.ts";
import type { Writer, WriterOptions } from "./writer.ts";

/** TotalView-ITCH 5.0, each message prefixed with its length. */
export async function itchWriter({ out, notice }: WriterOptions): Promise<Writer> {
  const file = await OutputFile.open(out);
  const day = new ItchDay();
  const tooLong = new Set<string>();
  const add = (messages: readonly ItchMessage[]) => {
    for (const message of messages) file.add(frame(message));
  };
  const fits = ({ symbol }: MarketEvent): boolean => {
    if (fitsItch(symbol)) return true;
    if (!tooLong.has(symbol)) notice(`${symbol} is left out, as ITCH has room for only 8 characters`);
    tooLong.add(symbol);
    return false;
  };
  return {
    files: [file],
    recordNoun: "message",
    applyEarlier: (events) => day.applyEarlier(events.filter(fits)),
    write: (events) => add(day.translate(events.filter(fits))),
    writeIndex: (previousClose, at) => add(day.today.declineLevels(previousClose, at)),
    end: () => add(day.today.endDay()),
  };
}
