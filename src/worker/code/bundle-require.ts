import * as arrow from "apache-arrow";
import { isBuiltin } from "node:module";
import { SparkNodeError } from "../../errors.js";
import * as sparkNode from "../../functions/index.js";
import { readGraph, readKeptGraph } from "../../protocol/read-graph.js";
import { remake } from "./remake.js";
import { revive } from "./revive.js";

/** A module of functions may import these beside `udf`. Using one in a task is the mistake. */
const DRIVER_EXPORTS = ["SparkSession", "SparkError", "Window", "col", "lit", "expr", "functions"];

const OWN_MODULES = new Map<string, unknown>([
  ["spark-node", { ...sparkNode, ...Object.fromEntries(DRIVER_EXPORTS.map(driverOnly)) }],
  ["spark-node/revive", { revive, readGraph, readKeptGraph, remake }],
  ["apache-arrow", arrow],
]);

/** The `require` of a bundle: Node's own modules, and the worker's copies of two packages. */
export function bundleRequire(name: string): unknown {
  if (isBuiltin(name)) return process.getBuiltinModule(name);
  if (OWN_MODULES.has(name)) return OWN_MODULES.get(name);
  // Packages probe for optional dependencies by this code.
  const error = new Error(
    `Cannot find module '${name}', which was not bundled. ` +
      "Import it by a literal name, and install it where the job or the build runs.",
  );
  throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
}

function driverOnly(name: string): [string, unknown] {
  const refuse = (): never => {
    throw new SparkNodeError(
      "ERR_DRIVER_ONLY",
      `${name} works only in a job's driver, and was used on an executor. Keep it out of ` +
        "functions, and out of the top level of the modules that they import.",
    );
  };
  return [name, new Proxy(refuse, { get: () => refuse })];
}
