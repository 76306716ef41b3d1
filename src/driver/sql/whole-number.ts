import { invalidArgument } from "../invalid-argument.js";

/** A JVM long. `what` starts the error's sentence. */
export function wholeNumber(value: number | bigint, what: string): bigint {
  if (
    typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value)
  ) {
    return BigInt(value);
  }
  throw invalidArgument(`${what} must be a whole number that fits 64 bits`, value);
}
