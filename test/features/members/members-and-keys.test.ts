import { expect, it } from "vitest";
import { KEY_CACHE_MILLIS } from "../../../lib/core/venue/keys.ts";
import { useVenue } from "../../support/api.ts";
import { watchedStore } from "../../support/services.ts";

const venue = useVenue();

it("tells whose key it is, and who clears for a member", async () => {
  expect((await venue.WXYZ.get("/v1/me")).body).toEqual({ role: "orderEntry", mpid: "WXYZ" });
  expect((await venue.operator.get("/v1/me")).body).toEqual({ role: "operator", mpid: null });
  const admit = (clearingFirm) => venue.operator.post("/v1/admin/members", { mpid: "NEWM", role: "ecn", clearingFirm });
  expect((await admit("NONE")).body).toMatchObject({ status: 404, errors: [{ field: "clearingFirm" }] });
  await admit("ABCD");
  expect((await venue.operator.get("/v1/admin/members")).body.members).toContainEqual({
    mpid: "NEWM",
    role: "ecn",
    clearingFirm: "ABCD",
  });
});

it("refuses an MPID that is taken", async () => {
  expect((await venue.operator.post("/v1/admin/members", { mpid: "ABCD", role: "ecn" })).status).toBe(409);
  expect((await venue.operator.get("/v1/admin/members")).body.members[0]).toEqual({
    mpid: "ABCD",
    role: "marketMaker",
  });
});

it("gives a member a second key, and revokes it in another process within the stated time", async () => {
  const { key, keyId } = (await venue.operator.post("/v1/admin/members/ABCD/keys")).body;
  await venue.ABCD.order("b", "buy");
  expect((await venue.client(key).get("/v1/orders/AAPL/b")).status).toBe(200);

  const { store } = venue.services;
  venue.services.store = watchedStore(store);
  await venue.operator.delete(`/v1/admin/keys/${keyId}`);
  expect((await venue.client(key).get("/v1/orders/AAPL/b")).status).toBe(401);
  Object.assign(venue.services, { store, epochMillis: () => Date.now() + KEY_CACHE_MILLIS });
  expect((await venue.client(key).get("/v1/orders/AAPL/b")).status).toBe(401);
  expect((await venue.ABCD.get("/v1/orders/AAPL/b")).status).toBe(200);
});

it("rotates the operator's key, never locks the operator out, and logs each step", async () => {
  const { keys } = (await venue.operator.get("/v1/admin/keys")).body;
  const old = keys.find(({ role }) => role === "operator").keyId;
  expect((await venue.operator.delete(`/v1/admin/keys/${old}`)).status).toBe(409);
  const { key, keyId } = (await venue.operator.post("/v1/admin/keys")).body;
  expect((await venue.client(key).delete(`/v1/admin/keys/${old}`)).status).toBe(200);
  expect((await venue.operator.get("/v1/admin/keys")).status).toBe(401);
  expect((await venue.client(key).get("/v1/admin/changes")).body.changes.slice(-2)).toMatchObject([
    { by: old, action: "keyAdded", detail: { keyId } },
    { by: keyId, action: "keyRevoked", detail: { keyId: old } },
  ]);
});
