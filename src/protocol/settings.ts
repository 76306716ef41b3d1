/**
 * Each `spark.node.*` setting, and the environment variable that carries it to the executors.
 * Spark starts one daemon for each distinct environment, so all of a job's functions get the same.
 */
export const SETTING_VARIABLES = {
  "spark.node.executable": "SPARK_NODE_EXECUTABLE",
  "spark.node.options": "SPARK_NODE_OPTIONS",
  "spark.node.sidecar": "SPARK_NODE_SIDECAR",
  "spark.node.memory": "SPARK_NODE_MEMORY",
  "spark.node.logLevel": "SPARK_NODE_LOG_LEVEL",
  "spark.node.inspect": "SPARK_NODE_INSPECT",
  "spark.node.capture.dir": "SPARK_NODE_CAPTURE_DIR",
  "spark.node.profile.dir": "SPARK_NODE_PROFILE_DIR",
  "spark.node.invalidUtf8": "SPARK_NODE_INVALID_UTF8",
  "spark.node.operator": "SPARK_NODE_OPERATOR",
} as const;

/** Our operator sets it to "true" among a task's own settings, and Spark's operators never do. */
export const OPERATOR_SETTING = "spark.node.operator";

/**
 * A function's "Python version", by which the operator knows it for ours. The first release's is
 * plain "spark-node", and its worker takes no packed groups. From 3 it knows an aggregate's steps.
 */
export const WORKER_VERSION = "spark-node 3";

export const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"];

/** Nothing on the wire says which Spark is talking, so the driver says it here. */
export const SPARK_VERSION_VARIABLE = "SPARK_NODE_SPARK_VERSION";

/** Spark starts what this setting names in place of every function's own executable. */
export const REFUSED_SETTINGS = {
  "spark.sql.execution.pyspark.python":
    "spark.sql.execution.pyspark.python makes Spark start Python in place of the Node worker. " +
    "Unset it, and choose your Python with spark.pyspark.python.",
};
