// Spark takes a function of ours for a Python one, whose "Python" is our worker.
import { captureValue } from "../../closure/capture-value.js";
import { makeCommand } from "../../functions/make-command.js";
import { displayName, type FunctionDefinition } from "../../functions/definition.js";
import { SparkNodeError } from "../../errors.js";
import {
  REFUSED_SETTINGS,
  SETTING_VARIABLES,
  SPARK_VERSION_VARIABLE,
  WORKER_VERSION,
} from "../../protocol/settings.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "./driver.js";
import { installOperator, newBindingObject } from "./operator.js";
import { sendProject } from "./send-project.js";
import { javaType } from "./spark-types.js";

/** A function with its closure as it was at one moment. */
export interface CapturedFunction extends ReturnType<typeof captureValue> {
  readonly definition: FunctionDefinition;
  readonly name: string;
}

/** A larger bundle is fetched once by each executor, and not sent with each task. */
const MAX_INLINE_BUNDLE_BYTES = 256 * 1024;
const PYTHON_PACKAGE = "org.apache.spark.sql.execution.python";

export function captureFunction(
  definition: FunctionDefinition,
  givenName?: string,
): CapturedFunction {
  const name = displayName(definition, givenName);
  const { fn, retryIf, policy } = definition;
  return {
    definition,
    name,
    ...captureValue(policy?.hasRetryIf ? [fn, retryIf] : fn, name, "function"),
  };
}

/** A `UserDefinedPythonFunction` or, for a table function, a `UserDefinedPythonTableFunction`. */
export function javaFunction(driver: Driver, captured: CapturedFunction): JavaObject {
  const { gateway, layout, api } = driver;
  const { kind, type, deterministic } = captured.definition;
  installOperator(driver);
  const args = [
    captured.name,
    pythonFunction(driver, captured),
    javaType(driver, type),
    layout.evalTypes[kind],
    deterministic,
  ];
  if (kind === "table") {
    return gateway.construct(`${PYTHON_PACKAGE}.UserDefinedPythonTableFunction`, ...args);
  }
  const plain = gateway.construct(
    `${PYTHON_PACKAGE}.UserDefinedPythonFunction`,
    ...args,
    ...api.moreFunctionArguments(),
  );
  return kind === "aggregate"
    ? newBindingObject(driver, "Operator").call("aggregate", plain)
    : plain;
}

function pythonFunction(driver: Driver, captured: CapturedFunction): JavaObject {
  const { gateway, broadcasts } = driver;
  const { definition, name, bundle, hash, broadcastIds } = captured;
  sendProject(driver.context, captured);
  const id =
    bundle.length > MAX_INLINE_BUNDLE_BYTES ? broadcasts.ofBundle(bundle, hash) : undefined;
  const { policy } = definition;
  const isTallied = policy?.onError !== undefined || policy?.retries !== undefined;
  const command = makeCommand(
    isTallied
      ? { ...definition, policy: { ...policy, tallyId: driver.accumulators.tallies.idOf(name) } }
      : definition,
    name,
    id === undefined
      ? { hash, source: { in: "command" }, bytes: bundle }
      : { hash, source: { in: "broadcast", id } },
  );
  const pythonIncludes = gateway.list([]);
  return gateway.construct(
    "org.apache.spark.api.python.SimplePythonFunction",
    command,
    gateway.map(workerEnv(driver)),
    pythonIncludes,
    driver.worker.executable,
    WORKER_VERSION,
    gateway.list(broadcasts.handles(id === undefined ? broadcastIds : [...broadcastIds, id])),
    driver.accumulators.carrier,
  );
}

function workerEnv({
  session,
  version,
  executorEnv,
  worker,
}: Driver): (readonly [string, string])[] {
  const conf = session.call("conf");
  for (const [key, message] of Object.entries(REFUSED_SETTINGS)) {
    if (conf.call("get", key, null) === null) continue;
    throw new SparkNodeError("ERR_UNSUPPORTED_SETTING", message);
  }
  const env = [...executorEnv, ...worker.env, [SPARK_VERSION_VARIABLE, version] as const];
  for (const [key, variable] of Object.entries(SETTING_VARIABLES)) {
    const value = conf.call<string | null>("get", key, null);
    if (value !== null) env.push([variable, value]);
  }
  return env;
}
