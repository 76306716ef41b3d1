import { SparkNodeError } from "../errors.js";
import { definitionOf, type FunctionDefinition } from "../functions/definition.js";
import { loadBundle } from "../worker/code/load-bundle.js";
import { describeThrown } from "../worker/failure.js";
import { bundleModule, type BundledModule, type BundleModuleOptions } from "./bundle-module.js";

export interface ExportedFunction {
  readonly exportName: string;
  readonly definition: FunctionDefinition;
}

export interface ModuleFunctions extends BundledModule {
  /** In the order of their names, and never empty. Other exports are passed over. */
  readonly functions: ExportedFunction[];
}

/** Bundles a module, and runs its top level, as a worker will, to learn what it exports. */
export function moduleFunctions(entry: string, options?: BundleModuleOptions): ModuleFunctions {
  const bundled = bundleModule(entry, options);
  const exports = evaluate(bundled, entry);
  const functions = Object.keys(exports)
    .sort()
    .flatMap((exportName) => {
      const definition = definitionOf(exports[exportName]);
      return definition ? { exportName, definition } : [];
    });
  if (functions.length > 0) return { ...bundled, functions };
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `${entry} exports no spark-node function. Export what udf() or one of its kin returns: ` +
      'export const greet = udf((name: string) => "hello " + name, "string").',
  );
}

function evaluate({ bundle, hash }: BundledModule, entry: string): Record<string, unknown> {
  try {
    return (loadBundle(bundle, hash).instantiate() ?? {}) as Record<string, unknown>;
  } catch (thrown) {
    const code = thrown instanceof SparkNodeError ? thrown.code : "ERR_LOAD_FAILED";
    throw new SparkNodeError(code, `Loading ${entry} threw ${describeThrown(thrown)}`);
  }
}
