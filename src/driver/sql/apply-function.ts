// How each kind of function meets a query.
import { SparkNodeError } from "../../errors.js";
import {
  constructorOf,
  CONSTRUCTORS,
  definitionOf,
  displayName,
  type FunctionDefinition,
} from "../../functions/definition.js";
import type { FunctionKind } from "../../protocol/command.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import type { Driver } from "../jvm/driver.js";
import { captureFunction, javaFunction } from "../jvm/java-function.js";
import { Column, toColumn } from "./column.js";
import { analyzedPlan, attributesOf } from "./group-plans.js";

const COLUMN_KINDS: readonly FunctionKind[] = ["scalar", "vector", "aggregate"];

const USAGE: Record<FunctionKind, string> = {
  scalar: 'Call it on columns: df.select(f("a"))',
  vector: 'Call it on columns: df.select(f("a"))',
  aggregate: 'Call it on columns: df.groupBy("k").agg(f("a"))',
  table: 'Register it with spark.udf.register("f", f), and use it in SQL: SELECT * FROM f(1)',
  partition: "Apply it with df.mapPartitions(f)",
  group: 'Apply it with df.groupBy("k").apply(f)',
  cogroup: 'Apply it with a.groupBy("k").cogroup(b.groupBy("k")).apply(f)',
};

/** `f(col("a"), "b")`. */
export function applyToColumns(definition: FunctionDefinition, args: readonly unknown[]): Column {
  checkKind(definition, COLUMN_KINDS, "called on columns");
  const columns = args.map(toColumn);
  const captured = captureFunction(definition);
  return new Column((driver) =>
    javaFunction(driver, captured).call("apply", Column.toJavaSeq(driver, columns)),
  );
}

export function registerFunction(driver: Driver, name: string, f: unknown): void {
  if (typeof name !== "string") throw invalidArgument("udf.register() takes a name first", name);
  const definition = definitionFor(f, [...COLUMN_KINDS, "table"], "udf.register()");
  const registry = driver.session.call(definition.kind === "table" ? "udtf" : "udf");
  registry.call("registerPython", name, javaFunction(driver, captureFunction(definition, name)));
}

/** A partition, group or cogroup function's call on every column of the Datasets. */
export function callOnDatasets(
  driver: Driver,
  definition: FunctionDefinition,
  datasets: readonly JavaObject[],
): JavaObject {
  const { gateway, api } = driver;
  const attributes = attributesOf(driver, datasets.map(analyzedPlan));
  return api.tableShapedCall(
    javaFunction(driver, captureFunction(definition)),
    gateway.seq(attributes),
  );
}

export function definitionFor(
  f: unknown,
  kinds: readonly FunctionKind[],
  method: string,
): FunctionDefinition {
  const definition = definitionOf(f);
  if (!definition) {
    const makers = kinds.map((kind) => `${CONSTRUCTORS[kind]}()`).join(" or ");
    throw invalidArgument(`${method} takes a function made by ${makers}`, f);
  }
  checkKind(definition, kinds, `given to ${method}`);
  return definition;
}

function checkKind(
  definition: FunctionDefinition,
  kinds: readonly FunctionKind[],
  use: string,
): void {
  const { kind } = definition;
  if (kinds.includes(kind)) return;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `${displayName(definition)} was made by ${constructorOf(definition)}(), so it cannot be ${use}. ` +
      `${USAGE[kind]}.`,
  );
}
