import { SparkNodeError } from "../../errors.js";

/** Refuses a value of Spark's that its JavaScript type could hold only by changing it. */
export function unrepresentable(what: string, remedy: string): SparkNodeError {
  return new SparkNodeError("ERR_UNREPRESENTABLE_VALUE", `Spark sent ${what}. ${remedy}`);
}
