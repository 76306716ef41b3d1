import { SparkNodeError } from "../errors.js";
import { describeValue } from "../types/describe-value.js";

/** `expectation` reads as "limit() takes a whole number". */
export function invalidArgument(expectation: string, given: unknown): SparkNodeError {
  return new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `${expectation}, and was given ${describeValue(given)}.`,
  );
}
