import { SparkNodeError } from "../errors.js";
import { definitionOf, type FunctionDefinition } from "../functions/definition.js";
import { loadBundle } from "../worker/code/load-bundle.js";
import { describeThrown } from "../worker/failure.js";
import type { BundledModule } from "./bundle-module.js";

export interface ExportedFunction {
  readonly exportName: string;
  readonly definition: FunctionDefinition;
}

/**
 * Runs a module's top level, as a worker will, to learn what it exports. The functions are in the
 * order of their names, and there is at least one. Other exports are passed over.
 */
export async function moduleFunctions(
  bundled: BundledModule,
  entry: string,
): Promise<ExportedFunction[]> {
  const exports = await evaluate(bundled, entry);
  const functions = Object.keys(exports)
    .sort()
    .flatMap((exportName) => {
      const definition = definitionOf(exports[exportName]);
      return definition ? { exportName, definition } : [];
    });
  if (functions.length > 0) return functions;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `${entry} exports no spark-node function. Export what udf() or one of its kin returns: ` +
      'export const greet = udf((name: string) => "hello " + name, "string").',
  );
}

async function evaluate(
  { bundle, hash }: BundledModule,
  entry: string,
): Promise<Record<string, unknown>> {
  try {
    return ((await loadBundle(bundle, hash)).instantiate() ?? {}) as Record<string, unknown>;
  } catch (thrown) {
    const code = thrown instanceof SparkNodeError ? thrown.code : "ERR_LOAD_FAILED";
    throw new SparkNodeError(code, `Loading ${entry} threw ${describeThrown(thrown)}`);
  }
}
