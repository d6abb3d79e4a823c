export { ENTRY_PREFIX, type Head, type Position, UnreadableJournal } from "./layout.ts";
export { type Entry, entriesAfter, eventsAfter, followEntries, headOf } from "./read.ts";
