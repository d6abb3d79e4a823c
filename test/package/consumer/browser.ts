import { type LocalBook, VenueClient } from "crossbook/client";

export function watch(onBook: (book: LocalBook) => void): void {
  new VenueClient({ url: location.origin }).stream().book("ABCD", onBook);
}
