export const ISOLATION_SETTING = "spark.sql.artifact.isolation.enabled";

/** Where a TypeScript job's settings differ from Spark's, unless the user sets them. */
export const JOB_DEFAULTS: Readonly<Record<string, string>> = {
  // A job has one session, and so nothing to isolate it from. PySpark sets the same.
  [ISOLATION_SETTING]: "false",
  // Spark 4.3's columnar path feeds a worker more slowly than its row path.
  "spark.sql.execution.arrow.pythonUDF.columnarInput.enabled": "false",
};
