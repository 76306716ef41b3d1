import { SparkNodeError } from "../errors.js";
import type { FunctionKind } from "./command.js";
import { EvalType } from "./eval-types.js";

export const SPARK_LINES = ["3.5", "4.0", "4.1", "4.2", "4.3"] as const;
export type SparkLine = (typeof SPARK_LINES)[number];

/** How one Spark line lays out the wire. protocol-docs/releases.md shows them side by side. */
export interface Layout {
  readonly line: SparkLine;
  /** A marker and a length come before the task header. */
  readonly framedHeader: boolean;
  readonly taskContext: "fields" | "fields, port only for a barrier" | "json";
  /** A second map of settings follows the runner's. */
  readonly evalSettings: boolean;
  /** A flag and a profiler's name come before the functions, or nothing does. */
  readonly profilerFlag: boolean;
  /** Where a flag and an argument's name follow each argument offset. */
  readonly argumentNames: "never" | "except groups and partitions" | "always";
  /** A long follows each call even with no profiler. */
  readonly resultId: boolean;
  /** The input's schema, as JSON, comes before a table function. */
  readonly tableInputSchema: boolean;
  /** A table function also has partition columns, an analysis result and a name. */
  readonly tableDetails: boolean;
  /** The settings that slice result batches also slice a table function's, which misjoins them. */
  readonly slicesTableResults: boolean;
  /** A group is an Arrow stream of its own, in batches, and not one batch of a shared stream. */
  readonly streamPerGroup: boolean;
  readonly windowBoundsSetting: string;
  /** The timing message has a fourth long. */
  readonly processingTime: boolean;
  readonly evalTypes: Readonly<Record<FunctionKind, EvalType>>;
}

const SPARK_3_5: Layout = {
  line: "3.5",
  framedHeader: false,
  taskContext: "fields",
  evalSettings: false,
  profilerFlag: false,
  argumentNames: "never",
  resultId: false,
  tableInputSchema: false,
  tableDetails: false,
  slicesTableResults: false,
  streamPerGroup: false,
  windowBoundsSetting: "pandas_window_bound_types",
  processingTime: false,
  // The JVM sends plain Arrow for the pandas types too, and every line has these.
  evalTypes: {
    scalar: EvalType.Scalar,
    vector: EvalType.Scalar,
    aggregate: EvalType.Aggregate,
    table: EvalType.Table,
    partition: EvalType.Partition,
    group: EvalType.Group,
    cogroup: EvalType.Cogroup,
  },
};

const SPARK_4_0: Layout = {
  ...SPARK_3_5,
  line: "4.0",
  profilerFlag: true,
  argumentNames: "except groups and partitions",
  tableDetails: true,
};

const SPARK_4_1: Layout = {
  ...SPARK_4_0,
  line: "4.1",
  taskContext: "fields, port only for a barrier",
  tableInputSchema: true,
  slicesTableResults: true,
  streamPerGroup: true,
  windowBoundsSetting: "window_bound_types",
};

const SPARK_4_2: Layout = {
  ...SPARK_4_1,
  line: "4.2",
  taskContext: "json",
  evalSettings: true,
  profilerFlag: false,
  argumentNames: "always",
  resultId: true,
  tableInputSchema: false,
  processingTime: true,
};

const SPARK_4_3: Layout = {
  ...SPARK_4_2,
  line: "4.3",
  framedHeader: true,
  slicesTableResults: false,
};

const LAYOUTS = [SPARK_3_5, SPARK_4_0, SPARK_4_1, SPARK_4_2, SPARK_4_3];

/** "4.3" for "4.3.1" or "4.3.0-amzn-1". */
export function lineOf(version: string): string | undefined {
  return /^\d+\.\d+/.exec(version)?.[0];
}

export function layoutFor(version: string): Layout {
  const layout = LAYOUTS.find(({ line }) => line === lineOf(version));
  if (layout && !version.includes("-preview")) return layout;
  if (layout) {
    throw new SparkNodeError(
      "ERR_SPARK_VERSION",
      `Spark ${version} is a preview, whose classes and worker protocol differ from the ` +
        `release's. Use a release of ${SPARK_LINES.join(", ")}.`,
    );
  }
  throw new SparkNodeError(
    "ERR_SPARK_VERSION",
    `Spark ${version} is not supported. Every minor release changes the worker protocol, and ` +
      `this spark-node speaks ${SPARK_LINES.join(", ")}. Use one of those, or upgrade spark-node.`,
  );
}
