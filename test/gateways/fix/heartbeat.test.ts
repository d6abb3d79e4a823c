import { expect, it } from "vitest";
import { fixVenue } from "./client.ts";

it("sends heartbeats, then a Test Request to a silent client, and then logs it out", async () => {
  const client = await (await fixVenue()).logOn("ALFA", 1, "108=1");
  await client.closed;
  expect(
    client
      .messages()
      .map((message) => message[35])
      .join(""),
  ).toMatch(/^A0+10*5$/);
  expect(client.messages().at(-1)[58]).toBe("the Test Request was not answered");
});
