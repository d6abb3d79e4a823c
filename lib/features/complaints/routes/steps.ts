import { decideAppeal, fileAppeal, withdrawAppeals } from "../review/appeals.ts";
import { applyRuling, recordAcceptance, requireStatus, withdrawComplaint, withStatement } from "../review/rulings.ts";
import { decisionSchema, parseOptionalPrice, rulingSchema, statementSchema } from "./request-schemas.ts";
import { stepRoute } from "./step-route.ts";

export const stepRoutes = [
  stepRoute({
    name: "addStatement",
    summary: "Add written information to a complaint",
    access: "keyHolder",
    pathSuffix: "statements",
    body: statementSchema,
    step(complaint, mpid, now, { text }) {
      requireStatus(complaint, "pending", "ruled", "appealed");
      return withStatement(complaint, mpid, text, now);
    },
  }),
  stepRoute({
    name: "ruleOnComplaint",
    summary: "Break a complaint's trades, let them stand, or decline a late outlier",
    access: "operator",
    pathSuffix: "ruling",
    body: rulingSchema,
    step: (complaint, mpid, now, body) =>
      withStatement(
        applyRuling(complaint, { ...body, referencePrice: parseOptionalPrice(body.referencePrice) }, now),
        mpid,
        body.text,
        now,
      ),
  }),
  stepRoute({
    name: "acceptComplaint",
    summary: "Agree to a break before a ruling, or give up the appeal after one",
    access: "member",
    pathSuffix: "accept",
    step: recordAcceptance,
  }),
  stepRoute({
    name: "appealRuling",
    summary: "Appeal a ruling to the Review Council",
    access: "member",
    pathSuffix: "appeal",
    body: statementSchema.partial(),
    step: (complaint, mpid, now, { text }) => withStatement(fileAppeal(complaint, mpid, now), mpid, text, now),
  }),
  stepRoute({
    name: "withdrawComplaint",
    summary: "Withdraw a complaint or an appeal, or agree to that",
    access: "member",
    pathSuffix: "withdraw",
    step: (complaint, mpid, now) =>
      (complaint.status === "appealed" ? withdrawAppeals : withdrawComplaint)(complaint, mpid, now),
  }),
  stepRoute({
    name: "decideAppeal",
    summary: "Enter the Review Council's decision",
    access: "operator",
    pathSuffix: "decision",
    body: decisionSchema,
    step: (complaint, mpid, now, body) =>
      withStatement(
        decideAppeal(complaint, { ...body, referencePrice: parseOptionalPrice(body.referencePrice) }, now),
        mpid,
        body.text,
        now,
      ),
  }),
];
