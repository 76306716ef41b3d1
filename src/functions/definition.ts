import { SparkNodeError } from "../errors.js";
import type { FunctionKind } from "../protocol/command.js";
import type { StatefulSettings } from "../protocol/stateful-settings.js";
import type { TryPolicy } from "../protocol/try-policy.js";
import type { DataType } from "../types/data-type.js";
import { formatType } from "../types/format-ddl.js";
import type { TryOptions } from "./try-options.js";

export interface FunctionOptions
  extends Omit<TryOptions, "timeout">, Partial<Omit<StatefulSettings, "timeout">> {
  /** Shown in plans and errors. Defaults to the export's or the function's name. */
  readonly name?: string;
  /** When false, Spark neither repeats nor reorders the call. */
  readonly deterministic?: boolean;
  /** A null argument gives null without a call. */
  readonly skipNulls?: boolean;
  /** Calls of an async function that are in flight at once. Defaults to 16. */
  readonly concurrency?: number;
  /** The function takes and gives apache-arrow record batches. */
  readonly arrow?: boolean;
  /** The most rows that one call of a `batchUdf` gets. Defaults to 64. */
  readonly size?: number;
  /** Milliseconds for one try, or the clock of a `statefulUdf`. */
  readonly timeout?: TryOptions["timeout"] | StatefulSettings["timeout"];
}

/** All that a constructor such as `udf` was told, checked and with the defaults filled in. */
export interface FunctionDefinition extends Required<
  Pick<FunctionOptions, "deterministic" | "skipNulls" | "concurrency" | "arrow">
> {
  readonly kind: FunctionKind;
  /** The user's function; for an aggregate, the object of `init`, `add`, `merge` and `finish`. */
  readonly fn: unknown;
  readonly returns: string;
  /** Of the column or the rows. With `onError: "capture"` it is more than `returns` says. */
  readonly type: DataType;
  readonly policy?: TryPolicy;
  readonly retryIf?: TryOptions["retryIf"];
  /** Makes a group function a `statefulUdf`. */
  readonly stateful?: StatefulSettings;
  /** Set for an aggregate that has `merge`. */
  readonly merges?: true;
  /** The `name` option, where it was given. */
  readonly name: string | undefined;
}

// A registered symbol, so that two copies of this package know each other's functions.
export const DEFINITION: unique symbol = Symbol.for("spark-node.definition");

/** Reads a data property only, so no getter of the user's runs. */
export function definitionOf(value: unknown): FunctionDefinition | undefined {
  if (typeof value !== "function") return undefined;
  const property = Object.getOwnPropertyDescriptor(value, DEFINITION);
  return property?.value as FunctionDefinition | undefined;
}

/** The name in plans and errors. `givenName` is the export's, or the one registered for SQL. */
export function displayName(definition: FunctionDefinition, givenName?: string): string {
  const ownName = typeof definition.fn === "function" ? definition.fn.name : "";
  return definition.name ?? givenName ?? (ownName || constructorOf(definition));
}

export function constructorOf({
  kind,
  policy,
  stateful,
}: Pick<FunctionDefinition, "kind" | "policy" | "stateful">): string {
  if (stateful) return "statefulUdf";
  return policy?.size === undefined ? CONSTRUCTORS[kind] : "batchUdf";
}

/** As in "udf, string": its constructor, and the DDL of its column or rows. */
export function summarise(definition: FunctionDefinition): string {
  const { policy, type, returns } = definition;
  const ddl = policy?.onError === "capture" ? formatType(type) : returns.replaceAll(/\s+/g, " ");
  return `${constructorOf(definition)}, ${ddl}`;
}

export const CONSTRUCTORS: Record<FunctionKind, string> = {
  scalar: "udf",
  vector: "vectorUdf",
  aggregate: "aggregateUdf",
  table: "tableUdf",
  partition: "partitionUdf",
  group: "groupUdf",
  cogroup: "cogroupUdf",
};

/** The driver adds `column` to this interface, which types calls without an import of the driver. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface DriverTypes {}
export type AppliedColumn = DriverTypes extends { column: infer Column } ? Column : never;

type Applier = (definition: FunctionDefinition, columns: readonly unknown[]) => AppliedColumn;
let applier: Applier | undefined;

/** The driver says here how `f(col("a"))` becomes a column. */
export function setApplier(apply: Applier): void {
  applier = apply;
}

export function applyToColumns(
  definition: FunctionDefinition,
  columns: readonly unknown[],
): AppliedColumn {
  if (applier) return applier(definition, columns);
  throw new SparkNodeError(
    "ERR_DRIVER_ONLY",
    `Calling ${displayName(definition)}(...) builds a Spark column, which only a job's driver ` +
      "can do. To call it on values, use its plain function: f.fn(...).",
  );
}
