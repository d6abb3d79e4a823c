import type { RegistrationView, WithdrawalView } from "./views.ts";

function describeWithdrawal({ grounds, through }: WithdrawalView): string {
  return through === null ? grounds : `${grounds}, through ${through}`;
}

/** A registration's deadlines and pending requests, in a few words for a table. */
export function registrationRemark({ quoteBy, request, excuse, eligibleOn, accidental }: RegistrationView): string {
  const remarks = [
    quoteBy && `first quote due by ${quoteBy}`,
    excuse && describeWithdrawal(excuse),
    request && `asks to withdraw: ${describeWithdrawal(request)}`,
    eligibleOn && `waiting time ends ${eligibleOn}`,
    accidental && "reported as an accident",
  ];
  return remarks.filter(Boolean).join("; ");
}
