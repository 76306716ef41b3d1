import { existsSync } from "node:fs";
import { join } from "node:path";

/** Loggers that are held to more than warnings, and why. */
const QUIETER = {
  // These speak at every start: no native Hadoop library, a loopback host name, a busy UI port.
  error: ["org.apache.hadoop.util.NativeCodeLoader", "org.apache.spark.util.Utils"],
  // These repeat, with Java stacks, failures that reach the job as errors.
  off: [
    "org.apache.spark.executor.Executor",
    "org.apache.spark.scheduler.TaskSetManager",
    "org.apache.spark.sql.execution.datasources.FileFormatWriter",
  ],
};

/** The same, and the echoes of a cancellation, from loggers that also say useful things. */
const DROPPED_MESSAGES = [
  "Aborting task",
  "Exception encountered",
  "Incomplete task interrupted",
  "Failed to cancel job",
];

/** The start of a log4j2.properties, which a pattern must follow. */
export const WARNINGS_TO_STDERR = [
  "rootLogger.level = warn",
  "rootLogger.appenderRef.stderr.ref = stderr",
  "appender.stderr.type = Console",
  "appender.stderr.name = stderr",
  "appender.stderr.target = SYSTEM_ERR",
  "appender.stderr.layout.type = PatternLayout",
];

const LOG_CONFIG = [
  ...WARNINGS_TO_STDERR,
  "appender.stderr.layout.pattern = %d{yy/MM/dd HH:mm:ss} %p %c{1}: %m%notEmpty{: %ex{short.message}}%n",
  "appender.stderr.layout.alwaysWriteExceptions = false",
  "appender.stderr.filter.dropped.type = RegexFilter",
  `appender.stderr.filter.dropped.regex = (?s)(${DROPPED_MESSAGES.join("|")}).*`,
  "appender.stderr.filter.dropped.onMatch = deny",
  "appender.stderr.filter.dropped.onMismatch = neutral",
  ...Object.entries(QUIETER).flatMap(([level, names]) =>
    names.map(
      (name, i) => `logger.${level}${i}.name = ${name}\nlogger.${level}${i}.level = ${level}`,
    ),
  ),
].join("\n");

/** A log4j2.properties that keeps Spark quiet, or nothing if the user has configured log4j. */
export function defaultLogConfig(
  sparkHome: string,
  options: readonly string[],
  env: NodeJS.ProcessEnv,
): string | undefined {
  const folder = env.SPARK_CONF_DIR ?? join(sparkHome, "conf");
  const javaFlags = [...options, env.SPARK_SUBMIT_OPTS, env.JAVA_TOOL_OPTIONS].join(" ");
  const isConfigured =
    env.LOG4J_CONFIGURATION_FILE !== undefined ||
    /-Dlog4j2?\.configuration/.test(javaFlags) ||
    ["properties", "xml", "yaml", "json"].some((type) =>
      existsSync(join(folder, `log4j2.${type}`)),
    );
  return isConfigured ? undefined : LOG_CONFIG;
}
