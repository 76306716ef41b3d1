import { SparkNodeError } from "../errors.js";
import type { TaskIdentity } from "../protocol/task-identity.js";

const SLICING_SETTINGS = [
  "spark.sql.execution.arrow.maxRecordsPerOutputBatch",
  "spark.sql.execution.arrow.maxBytesPerOutputBatch",
];

/** Spark copies the session's settings into a task's local properties. */
export function refuseSlicing({ localProperties }: TaskIdentity): void {
  const setting = SLICING_SETTINGS.find((key) => parseInt(localProperties[key]) > 0);
  if (setting === undefined) return;
  throw new SparkNodeError(
    "ERR_UNSUPPORTED_SETTING",
    `With ${setting} set, this release of Spark joins a table function's results to the wrong ` +
      "rows. Unset it for this query, or use Spark 4.3.",
  );
}
