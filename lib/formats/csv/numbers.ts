import { InvalidInput } from "../../protocol/validation.ts";
import { invalidField, quoted } from "../input/errors.ts";

type DecimalMark = "." | ",";

/** `1,200` and `1.200`: the separator marks thousands in some countries and decimals in others. */
const AMBIGUOUS_NUMBER = /^[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^(\d*|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?$/;
const WITH_COMMA = /^(\d*|[1-9]\d{0,2}([. '’]\d{3})+),\d+$|^[1-9]\d{0,2}(\.\d{3})+$/;

/** `(0.01)`, `$ (0.01)` and `0.01-` */
const ACCOUNTING_NEGATIVE = /^(\$ ?)?(?:\(([^()+-]+)\)|([^()+-]+)-)$/;

/** Spreadsheets, R and NumPy write some numbers with an exponent, and word processors a minus sign of their own. */
export function normalizeNumber(cell: string): string {
  const text = cell.replace("\u2212", "-");
  return /^-?\d+(\.\d+)?e[+-]?\d{1,2}$/i.test(text) ? String(Number(text)) : text;
}

function stripCurrency(text: string): string {
  return normalizeNumber(text)
    .replace(/\s/g, " ")
    .replace(ACCOUNTING_NEGATIVE, "-$1$2$3")
    .replace(/^([+-]?) ?(US\$|\$|USD) ?| ?(\$|USD)$/i, "$1")
    .replace(/^\+/, "");
}

/** Reads numbers as one file writes them, and learns its decimal mark from those that leave no doubt. */
export class NumberParser {
  private mark: DecimalMark | undefined;
  private readonly hasSemicolons: boolean;

  constructor(delimiter: string) {
    this.hasSemicolons = delimiter === ";";
  }

  learnFrom(cell: string): void {
    if (this.mark !== undefined) return;
    const text = stripCurrency(cell);
    if (!AMBIGUOUS_NUMBER.test(text))
      this.mark = /^-?[\d.,]*\d([.,])(\d{1,2}|\d{4,})$/.exec(text)?.[1] as DecimalMark | undefined;
  }

  /** As plain digits with a point. Text that is not a number is returned as it is, for the schema to reject. */
  decimal(field: string, cell: string): string {
    const [, sign = "", text = ""] = /^(-?)(.*)$/s.exec(stripCurrency(cell)) ?? [];
    if (!/\d/.test(text)) return cell;
    const mark = AMBIGUOUS_NUMBER.test(text) ? this.decimalMarkOf(field, text) : WITH_POINT.test(text) ? "." : ",";
    if (mark === ".") return sign + text.replace(/[^\d.]/g, "");
    return WITH_COMMA.test(text) ? sign + text.replace(/[^\d,]/g, "").replace(",", ".") : cell;
  }

  integer(field: string, cell: string): number {
    // Unless semicolons hint at decimal commas, nobody writes a count of shares with a comma and three decimals.
    const thousands = AMBIGUOUS_NUMBER.test(cell) && cell.includes(",") && this.mark !== "," && !this.hasSemicolons;
    const text = thousands ? cell.replace(",", "") : this.decimal(field, cell);
    if (!/^-?\d+(\.\d*)?$/.test(text) || !Number.isInteger(Number(text))) {
      throw invalidField(field, "must be a whole number", cell);
    }
    if (!AMBIGUOUS_NUMBER.test(cell) || Number(text) >= 1000 || this.mark !== undefined) return Number(text);
    throw ambiguousNumberError(field, cell);
  }

  private decimalMarkOf(field: string, text: string): DecimalMark {
    const mark = this.mark ?? (this.hasSemicolons || text.includes(",") ? undefined : ".");
    if (mark === undefined) throw ambiguousNumberError(field, text);
    return mark;
  }
}

function ambiguousNumberError(field: string, text: string): InvalidInput {
  const readings = `${text.replace(/[.,]/, "")} or ${text.replace(",", ".")}0`;
  return new InvalidInput([{ field, cause: `is ambiguous, as ${quoted(text)} has two readings: write ${readings}` }]);
}
