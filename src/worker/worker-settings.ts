import { parseInvalidUtf8, type InvalidUtf8 } from "../columns/read/invalid-utf8.js";
import { SparkNodeError } from "../errors.js";
import { LOG_LEVELS, SETTING_VARIABLES, SPARK_VERSION_VARIABLE } from "../protocol/settings.js";
import { LOG_SESSION_VARIABLE } from "./daemon-messages.js";
import { layoutFor, lineOf, type Layout } from "../protocol/spark-lines.js";

export const MB = 1024 * 1024;

const MIN_MEMORY = 128 * MB;
const DEFAULT_INSPECT_PORT = 9229;

export interface MemoryCap {
  readonly bytes: number;
  /** The setting that it came from. */
  readonly setting: string;
}

/** What the driver and the executor have said through the environment, checked. */
export interface WorkerSettings {
  readonly layout: Layout;
  readonly reuse: boolean;
  readonly logLevel: string;
  readonly memoryCap: MemoryCap | undefined;
  readonly inspectPort: number | undefined;
  readonly captureFolder: string | undefined;
  readonly profileFolder: string | undefined;
  /** Whether Spark gathers what workers print, for `python_worker_logs()`. */
  readonly gathersLogs: boolean;
  readonly invalidUtf8: InvalidUtf8;
}

export function readWorkerSettings(env: NodeJS.ProcessEnv): WorkerSettings {
  const setting = (key: keyof typeof SETTING_VARIABLES): string | undefined =>
    env[SETTING_VARIABLES[key]]?.trim() || undefined;
  const logLevel = setting("spark.node.logLevel")?.toLowerCase() ?? "warn";
  if (!LOG_LEVELS.includes(logLevel)) {
    throw invalid("spark.node.logLevel", logLevel, `one of ${LOG_LEVELS.join(", ")}`);
  }
  return {
    layout: readLayout(env),
    reuse: Boolean(env.SPARK_REUSE_WORKER),
    logLevel,
    memoryCap: readMemoryCap(setting("spark.node.memory"), env.PYSPARK_EXECUTOR_MEMORY_MB),
    inspectPort: readInspectPort(setting("spark.node.inspect")?.toLowerCase() ?? "false"),
    captureFolder: setting("spark.node.capture.dir"),
    profileFolder: setting("spark.node.profile.dir"),
    gathersLogs: env[LOG_SESSION_VARIABLE] !== undefined,
    invalidUtf8: parseInvalidUtf8(setting("spark.node.invalidUtf8")),
  };
}

function readLayout(env: NodeJS.ProcessEnv): Layout {
  const told = env[SPARK_VERSION_VARIABLE];
  if (!told) {
    throw new SparkNodeError(
      "ERR_SPARK_VERSION",
      "The worker was not told Spark's version. It runs only functions that spark-node applied, " +
        "so do not name it as spark.pyspark.python.",
    );
  }
  const layout = layoutFor(told);
  // The executor puts its own spark-core jar on the PYTHONPATH.
  const actual = /spark-core_[\d.]+-(\d+\.\d+[^/:]*)\.jar/.exec(env.PYTHONPATH ?? "")?.[1];
  if (actual === undefined || lineOf(actual) === layout.line) return layout;
  throw new SparkNodeError(
    "ERR_SPARK_VERSION",
    `The driver says Spark ${told}, and this executor runs Spark ${actual}. Their worker ` +
      "protocols differ. Run the same minor release on both.",
  );
}

function readMemoryCap(own: string | undefined, share: string | undefined): MemoryCap | undefined {
  if (own === undefined && !(Number(share) > 0)) return undefined;
  const setting = own === undefined ? "spark.executor.pyspark.memory" : "spark.node.memory";
  const text = own ?? `${share}m`;
  // As in Spark's own memory settings, a bare number is MiB.
  const [, amount, unit = "m"] = /^(\d+)\s*(?:([kmgt])i?b?)?$/.exec(text.toLowerCase()) ?? [];
  const bytes = Number(amount) * 1024 ** ("kmgt".indexOf(unit) + 1);
  if (bytes >= MIN_MEMORY) return { bytes, setting };
  throw invalid(setting, text, "at least 128m for each worker, written as in 512m or 2g");
}

function readInspectPort(text: string): number | undefined {
  if (text === "false") return undefined;
  if (text === "true") return DEFAULT_INSPECT_PORT;
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw invalid("spark.node.inspect", text, "true, false or a port");
}

function invalid(key: string, value: string, expected: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_SETTING", `${key} gives "${value}". Make it ${expected}.`);
}

export function formatMegabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}

export function describeCap({ bytes, setting }: MemoryCap): string {
  return `the worker's memory cap of ${formatMegabytes(bytes)} (${setting})`;
}
