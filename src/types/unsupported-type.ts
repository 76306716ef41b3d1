import { SparkNodeError } from "../errors.js";

/** Refuses a type of Spark's or Arrow's that has no JavaScript value here. */
export function unsupportedType(name: string, field?: string): SparkNodeError {
  const where = field === undefined ? "" : `, found in the field ${JSON.stringify(field)}`;
  return new SparkNodeError(
    "ERR_UNSUPPORTED_TYPE",
    `spark-node does not support the type ${name}${where}. ` +
      "Convert the column in Spark to a supported type, such as string, binary or timestamp.",
  );
}
