import { makeCommand } from "../../functions/make-command.js";
import { moduleFunctions, type ExportedFunction } from "../../modules/module-functions.js";
import { SparkNodeError } from "../../errors.js";
import { displayName } from "../../functions/definition.js";
import { nearestName } from "../nearest-name.js";

export interface ModuleFunction extends ExportedFunction {
  /** The name in errors. */
  readonly name: string;
  command(spareArguments?: number): Buffer;
}

export interface UserModule {
  readonly functions: readonly ModuleFunction[];
  exported(exportName: string): ModuleFunction;
}

/** A module's functions, bundled as `build` would bundle them for Spark. */
export function loadModule(file: string): UserModule {
  const { bundle, hash, functions: exports } = moduleFunctions(file, { absolutePaths: true });
  const inlined = { hash, source: { in: "command" }, bytes: bundle } as const;
  const functions = exports.map(({ exportName, definition }): ModuleFunction => {
    const name = displayName(definition, exportName);
    const command = (spareArguments?: number): Buffer =>
      makeCommand(definition, name, inlined, { exportName, spareArguments });
    return { exportName, definition, name, command };
  });
  return {
    functions,
    exported(name) {
      const found = functions.find(({ exportName }) => exportName === name);
      if (found) return found;
      const names = functions.map(({ exportName }) => exportName);
      const message = `${file} exports no function ${name}. ${nearestName(name, names)}`;
      throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
    },
  };
}
