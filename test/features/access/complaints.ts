import { KEY_HOLDERS, MEMBERS, OPERATOR } from "./callers.ts";

const symbol = "ERROR";
let count = 0;

/** A member's purchase from another, far above the last sale. */
async function badTrade(venue, buyer) {
  const seller = MEMBERS.find((mpid) => mpid !== buyer);
  const order = { type: "order", symbol, clientOrderId: `e${++count}`, quantity: 100, price: "20.00" };
  const { body } = await venue.run(
    { type: "awayTrade", symbol, venue: "NYSE", price: "10.00", quantity: 100 },
    { ...order, mpid: seller, side: "sell" },
    { ...order, mpid: buyer, side: "buy" },
  );
  return { symbol, tradeIds: [body.events.find(({ type }) => type === "trade").tradeId], basis: "A slip" };
}

/** Files a complaint for the caller, and takes it through `steps`. */
function withComplaint(body, ...steps) {
  return async (venue, who) => {
    if (!KEY_HOLDERS.includes(who)) return [body, { complaintId: "202603-1" }];
    const mpid = who === "operator" ? "ABCD" : who;
    const { complaintId } = (await venue[mpid].post("/v1/complaints", await badTrade(venue, mpid))).body;
    if (steps.includes("ruled"))
      await venue.operator.post(`/v1/admin/complaints/${complaintId}/ruling`, { ruling: "stand" });
    if (steps.includes("appealed")) await venue[mpid].post(`/v1/complaints/${complaintId}/appeal`, {});
    return [body, { complaintId }];
  };
}

const filing = async (venue, who) => [await badTrade(venue, MEMBERS.includes(who) ? who : "ABCD")];

export const COMPLAINTS = {
  "POST /v1/complaints": [MEMBERS, filing],
  "POST /v1/admin/complaints": [OPERATOR, filing],
  "POST /v1/admin/symbols/{symbol}/leverage": [OPERATOR, { leverage: 2 }],
  "GET /v1/complaints/{complaintId}": [KEY_HOLDERS, withComplaint(undefined)],
  "POST /v1/complaints/{complaintId}/statements": [KEY_HOLDERS, withComplaint({ text: "More" })],
  "POST /v1/admin/complaints/{complaintId}/ruling": [OPERATOR, withComplaint({ ruling: "break" })],
  "POST /v1/complaints/{complaintId}/accept": [MEMBERS, withComplaint(undefined, "ruled")],
  "POST /v1/complaints/{complaintId}/appeal": [MEMBERS, withComplaint({}, "ruled")],
  "POST /v1/complaints/{complaintId}/withdraw": [MEMBERS, withComplaint(undefined)],
  "POST /v1/admin/complaints/{complaintId}/decision": [
    OPERATOR,
    withComplaint({ decision: "affirm" }, "ruled", "appealed"),
  ],
  "GET /v1/complaints": [KEY_HOLDERS],
  "GET /v1/complaint-fees": [KEY_HOLDERS],
};
