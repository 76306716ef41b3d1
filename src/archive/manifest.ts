import { displayName } from "../functions/definition.js";
import type { FunctionKind } from "../protocol/command.js";
import { EvalType } from "../protocol/eval-types.js";
import {
  REFUSED_SETTINGS,
  SETTING_VARIABLES,
  SPARK_VERSION_VARIABLE,
  WORKER_VERSION,
} from "../protocol/settings.js";
import { layoutFor, SPARK_LINES } from "../protocol/spark-lines.js";
import { statefulPlan, type StatefulPlan } from "../protocol/stateful-settings.js";
import { toCollatedSparkJson, toSparkJson } from "../types/spark-json.js";
import { makeCommand, type CommandBundle } from "../functions/make-command.js";
import type { ExportedFunction } from "../modules/module-functions.js";

export const PACKAGE_FORMAT = 1;

/** All that a binding knows about an archive. protocol-docs/packages.md describes it. */
export interface Manifest {
  readonly format: number;
  readonly sparkLines: readonly string[];
  readonly settingVariables: Readonly<Record<string, string>>;
  readonly refusedSettings: Readonly<Record<string, string>>;
  readonly versionVariable: string;
  readonly worker: string;
  readonly workerVersion: string;
  /** What executors need, all in one folder: the worker, and the bundle if it is large. */
  readonly files: readonly string[];
  readonly functions: readonly ManifestFunction[];
}

export interface ManifestFunction {
  readonly exportName: string;
  readonly displayName: string;
  readonly kind: FunctionKind;
  /** In Spark's JSON. */
  readonly type: string;
  /** If the type has a collation: a struct with it as its one field, which Spark 4.0.0 can read. */
  readonly typeInStruct?: string;
  readonly evalType: EvalType;
  readonly deterministic: boolean;
  /** Set for a `statefulUdf`, whose kind is `group`. */
  readonly stateful?: StatefulPlan;
  /** In base64. */
  readonly command: string;
  /** Where the operator does not link, a scalar call is wrapped as `element_at(array(f(x, 0)), 1)`. */
  readonly wrappedCommand?: string;
}

export function makeManifest(
  functions: readonly ExportedFunction[],
  bundle: CommandBundle,
  worker: string,
): Manifest {
  return {
    format: PACKAGE_FORMAT,
    sparkLines: SPARK_LINES,
    settingVariables: SETTING_VARIABLES,
    refusedSettings: REFUSED_SETTINGS,
    versionVariable: SPARK_VERSION_VARIABLE,
    worker,
    workerVersion: WORKER_VERSION,
    files: bundle.source.in === "file" ? [worker, bundle.source.path] : [worker],
    functions: functions.map((exported) => describe(exported, bundle)),
  };
}

function describe(
  { exportName, definition }: ExportedFunction,
  bundle: CommandBundle,
): ManifestFunction {
  const { kind, type, deterministic, stateful } = definition;
  const name = displayName(definition, exportName);
  const command = (spareArguments: number): string =>
    makeCommand(definition, name, bundle, { exportName, spareArguments }).toString("base64");
  const described = {
    exportName,
    displayName: name,
    kind,
    type: toSparkJson(type),
    typeInStruct: toCollatedSparkJson(type),
    // Every line has the same eval types.
    evalType: layoutFor(SPARK_LINES[0]).evalTypes[kind],
    deterministic,
    stateful: stateful && statefulPlan(stateful),
    command: command(0),
  };
  if (described.evalType !== EvalType.Scalar) return described;
  // Spark would send pandas UDFs in the same query to one worker with a function of type `Scalar`.
  return { ...described, evalType: EvalType.ScalarIterator, wrappedCommand: command(1) };
}
