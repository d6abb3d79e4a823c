import type { RegistrationView, WithdrawalView } from "./views.ts";

function termsOf({ grounds, through }: WithdrawalView): string {
  return through === null ? grounds : `${grounds}, through ${through}`;
}

/** What a registration waits on, in a few words. */
export function remarkOn({ quoteBy, request, excuse, eligibleOn, accidental }: RegistrationView): string {
  const remarks = [
    quoteBy && `first quote due by ${quoteBy}`,
    excuse && termsOf(excuse),
    request && `asks to withdraw: ${termsOf(request)}`,
    eligibleOn && `waiting time ends ${eligibleOn}`,
    accidental && "reported as an accident",
  ];
  return remarks.filter(Boolean).join("; ");
}
