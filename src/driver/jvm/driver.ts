import type { Layout } from "../../protocol/spark-lines.js";
import type { Gateway, JavaObject } from "../gateway/gateway.js";
import type { SideThread } from "../thread/side-thread.js";
import type { Accumulators } from "./accumulators.js";
import type { WorkerLaunch } from "./added-files.js";
import type { Broadcasts } from "./broadcasts.js";
import type { SparkApi } from "./spark-api.js";

/** One running Spark: what stands behind a `SparkSession` and everything made from it. */
export interface Driver {
  readonly thread: SideThread;
  readonly gateway: Gateway;
  readonly version: string;
  readonly layout: Layout;
  readonly api: SparkApi;
  /** The JVM's `SparkSession`. */
  readonly session: JavaObject;
  /** The JVM's `JavaSparkContext`. */
  readonly context: JavaObject;
  readonly worker: WorkerLaunch;
  /** What `spark.executorEnv.*` sets. */
  readonly executorEnv: readonly (readonly [string, string])[];
  readonly broadcasts: Broadcasts;
  readonly accumulators: Accumulators;
  stop(): Promise<void>;
}

let active: Driver | undefined;

export function setActiveDriver(driver: Driver | undefined): void {
  active = driver;
}

export function activeDriver(): Driver | undefined {
  return active;
}
