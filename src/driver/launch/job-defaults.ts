/** Where a TypeScript job's settings differ from Spark's, unless the user sets them. */
export const JOB_DEFAULTS: Readonly<Record<string, string>> = {
  // With isolation, an added file (the worker among them) never reaches a cluster's executors.
  "spark.sql.artifact.isolation.enabled": "false",
  // Spark 4.3's columnar path feeds a worker more slowly than its row path.
  "spark.sql.execution.arrow.pythonUDF.columnarInput.enabled": "false",
};
