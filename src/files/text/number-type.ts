import { MAX_DECIMAL_PRECISION, type DataType } from "../../types/data-type.js";

/** A number as JSON writes it. With a leading zero or a plus sign it is a code, and stays text. */
export const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*|(?=\.\d))(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
export const WHOLE_NUMBER = /^([+-]?\d{1,40})(?:\.0*)?$/;
export const NOT_FINITE = /^(?:NaN|-?[Ii]nf(?:inity)?)$/;

/**
 * A number as its significant digits, and how many places the point is to the right of the first.
 */
export function digitsOf(text: string): { digits: string; point: number } {
  const [mantissa, exponent = 0] = text.replace(/^[+-]/, "").split(/e/i);
  const [whole, fraction = ""] = mantissa.split(".");
  const significant = (whole + fraction).replace(/^0+/, "");
  const point = significant.length - fraction.length + Number(exponent);
  let end = significant.length;
  while (significant[end - 1] === "0") end--;
  return end === 0 ? { digits: "", point: 0 } : { digits: significant.slice(0, end), point };
}

/** Whether a double gives this very number back, when printed with as many digits. */
export function fitsDouble(text: string): boolean {
  if ((text.length <= 15 && !/e/i.test(text)) || NOT_FINITE.test(text)) return true;
  const written = digitsOf(text);
  if (written.digits.length > 17) return false;
  const printed = [String(Number(text)), Number(text).toExponential(16)].map(digitsOf);
  return printed.some(({ digits, point }) => digits === written.digits && point === written.point);
}

/** The first of int, bigint, double and decimal that holds every number exactly; else string. */
export function numberType(texts: readonly string[]): DataType {
  const fitBits = (bits: number): boolean =>
    texts.every((text) => {
      const digits = WHOLE_NUMBER.exec(text)?.[1];
      return digits !== undefined && BigInt.asIntN(bits, BigInt(digits)) === BigInt(digits);
    });
  const areWhole = texts.every((text) => /^-?\d+$/.test(text));
  if (!areWhole && texts.every(fitsDouble)) return { kind: "double" };
  if (fitBits(32)) return { kind: "int" };
  if (fitBits(64)) return { kind: "bigint" };

  let [wholeDigits, scale] = [0, 0];
  for (const { digits, point } of texts.map(digitsOf)) {
    wholeDigits = Math.max(wholeDigits, point);
    scale = Math.max(scale, digits.length - point);
  }
  const fits =
    wholeDigits + scale <= MAX_DECIMAL_PRECISION && !texts.some((t) => NOT_FINITE.test(t));
  return fits ? { kind: "decimal", precision: MAX_DECIMAL_PRECISION, scale } : { kind: "string" };
}
