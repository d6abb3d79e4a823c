import { expect, it } from "vitest";
import { Table } from "../../../lib/core/store/table.ts";
import { expireAll } from "../../../lib/runtimes/local/expiry.ts";
import { venueInProcess } from "../../support/venue.ts";

it("deletes the items that have expired, and no others", async () => {
  const { services } = await venueInProcess();
  const table = new Table(services, "venue");
  await table.putAll([
    { pk: "test", sk: "due", expiresAt: 1 },
    { pk: "test", sk: "later", expiresAt: 2 ** 40 },
    { pk: "test", sk: "never" },
  ]);
  await expireAll(services);
  expect((await table.all({ pk: "test" })).map(({ sk }) => sk)).toEqual(["later", "never"]);
});
