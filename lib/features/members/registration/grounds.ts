interface GroundsTerms {
  readonly rule: string;
  /** The longest grant, in business days or in days. Without either, it lasts until it is ended. */
  readonly businessDays?: number;
  readonly days?: number;
  /** It must be asked for a business day ahead. */
  readonly needsNotice?: true;
}

/** Rule 4619: the grounds of an excused withdrawal. Pending news, a rush of orders or a price move are not grounds. */
const TERMS = {
  equipment: { rule: "4619(b)", businessDays: 5 },
  beyondControl: { rule: "4619(c)", businessDays: 5 },
  legal: { rule: "4619(c)", days: 60 },
  religiousHoliday: { rule: "4619(c)(1)", businessDays: 5, needsNotice: true },
  vacation: { rule: "4619(c)", businessDays: 5, needsNotice: true },
  distribution: { rule: "4619(e)" },
} satisfies Record<string, GroundsTerms>;

export type Grounds = keyof typeof TERMS;
export const GROUNDS = Object.keys(TERMS) as Grounds[];

export function termsOfGrounds(grounds: Grounds): GroundsTerms {
  return TERMS[grounds];
}
