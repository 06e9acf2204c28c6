/** Turns a number into text. Formats are the same in every locale, so that a figure reads alike wherever it is sent. */
export type Format = (x: number) => string;

function formatter(options: Intl.NumberFormatOptions): Format {
  const intl = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (x) => (Number.isFinite(x) ? intl.format(x).replaceAll("-", "−") : "–");
}

/** A fixed number of decimals: 1,234.50. */
export const fixed = (decimals: number): Format =>
  formatter({ minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** A fraction as a percentage with a fixed number of decimals. */
export const percentTo = (decimals: number): Format =>
  formatter({ style: "percent", minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** So many significant digits, keeping every whole digit, and an exponent only for the very small or large. */
export function significant(digits: number): Format {
  const precision = { minimumSignificantDigits: digits, maximumSignificantDigits: digits };
  const plain = formatter(precision);
  const scientific = formatter({ ...precision, notation: "scientific" });
  return (x) => {
    const size = Math.abs(x);
    if (x === 0) return "0";
    if (size < 1e-4 || size >= 1e15) return scientific(x).replace("E", "e");
    return size >= 10 ** digits ? count(x) : plain(x);
  };
}

/** A whole number: 2,500. */
export const count = fixed(0);

/** Four significant digits. */
export const number = significant(4);

const twoDecimals = fixed(2);
const threeDecimals = fixed(3);
const usualPercent = percentTo(2);
const tinyPercent = formatter({ style: "percent", maximumSignificantDigits: 2 });

/** A fraction as a percentage: 2.31%. A small one gets more decimals, so that it never reads as zero. */
export const percent: Format = (x) => (Math.abs(x) > 1e-9 && Math.abs(x) < 1e-4 ? tinyPercent(x) : usualPercent(x));

/** A confidence level, or any percentage without trailing zeros: 97.5%. */
export const level = formatter({ style: "percent", maximumFractionDigits: 6 });

/** An amount in the user's currency, which is unknown: 23,100 or 41.27. */
export const money: Format = (x) => {
  const size = Math.abs(x);
  if (size >= 999.995 || size < 1e-9) return count(x);
  return size < 0.1 ? number(x) : twoDecimals(x);
};

/** A test's p-value. */
export const pValue: Format = (p) => (p < 0.001 ? "<0.001" : threeDecimals(p));

/** As few digits as the number needs, for axes. */
export const brief = formatter({ maximumSignificantDigits: 6 });

const oneDecimal = fixed(1);

/** A move of a rate that is quoted in percent: 17.2 bp. */
const basisPoints: Format = (x) => `${(Math.abs(x) < 0.01 ? twoDecimals : oneDecimal)(100 * x)} bp`;

/** The format of a result's figures, by its unit: fraction, points or money, or "rate" for the points of a rate. */
export const inUnit = (unit: string): Format => ({ fraction: percent, money, rate: basisPoints })[unit] ?? number;

/** "1 day", "2,500 days". */
export const plural = (n: number, noun: string, nouns = `${noun}s`) => `${count(n)} ${n === 1 ? noun : nouns}`;

const months = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** An ISO date for running text: "3 Mar 2023". Tables keep ISO dates, which sort. */
export function date(iso: string): string {
  const [, year, month, day, rest] = /^(\d{4})-(\d\d)-(\d\d)(.*)$/.exec(iso) ?? [];
  return year ? `${Number(day)} ${months[Number(month) - 1]} ${year}${rest?.replace("T", " ")}` : iso;
}

/** "a, b and c". */
export const list = (items: readonly string[]) => new Intl.ListFormat("en-GB").format(items);

const multiples: Record<string, number> = { "": 0, k: 3, m: 6, b: 9, bn: 9, "%": -2 };

/**
 * Reads a typed number: "1,000,000", "2.5m", "0,94", "25%", "(40)". Anything else is NaN.
 * Commas are thousands marks where they group digits in threes, as this page prints them; a lone other one is decimal.
 */
export function parseNumber(typed: string): number {
  const text = typed
    .toLowerCase()
    .replace(/[\s'’$€£¥]/g, "")
    .replaceAll("−", "-")
    .replace(/^\((.*)\)$/, "-$1");
  const [, sign, written, exponent, suffix] = /^([+-]?)([\d.,]+)(?:e([+-]?\d+))?(k|m|bn?|%|)$/.exec(text) ?? [];
  if (!written) return Number.NaN;
  let digits = written.replace(",", ".");
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(written)) digits = written.replaceAll(",", "");
  else if (/^[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(written))
    digits = written.replaceAll(".", "").replace(",", ".");
  const value = Number(`${sign}${digits}e${Number(exponent ?? 0) + (multiples[suffix ?? ""] ?? 0)}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

/** Writes a number for editing: in full, and so that parseNumber reads it back. */
export const editable: Format = (x) => formatEditable(x).replace("−", "-");
const formatEditable = formatter({ maximumSignificantDigits: 15 });

/** The chance of a tail as whole numbers: 99% is 1 in 100, 97.5% is 1 in 40, and 98.5% is 15 in 1,000. */
export function odds(confidence: number): [times: number, outOf: number] {
  const chance = 1 - confidence;
  const whole = (x: number) => Math.abs(x - Math.round(x)) < 1e-6 * x;
  if (whole(1 / chance)) return [1, Math.round(1 / chance)];
  let outOf = 100;
  while (!whole(chance * outOf) && outOf < 1e9) outOf *= 10;
  return [Math.round(chance * outOf), outOf];
}
