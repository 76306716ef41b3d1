import { makeCommand } from "../../functions/make-command.js";
import { moduleFunctions, type ExportedFunction } from "../../modules/module-functions.js";
import { SparkNodeError } from "../../errors.js";
import { displayName } from "../../functions/definition.js";
import { EntryModule } from "../../modules/bundle-module.js";
import type { CompiledModule } from "../../modules/compile-module.js";
import type { TravelOptions } from "../../modules/travel-options.js";
import { ReadWatcher } from "../../modules/watch-reads.js";
import { nearestName } from "../nearest-name.js";

export interface ModuleFunction extends ExportedFunction {
  /** The name in errors. */
  readonly name: string;
  /** The user's files, as compiled. */
  readonly sources: readonly CompiledModule[];
  command(spareArguments?: number): Buffer;
}

export interface UserModule {
  readonly functions: readonly ModuleFunction[];
  /** Knows which files the module has used that would not travel. */
  readonly watcher: ReadWatcher;
  exported(exportName: string): ModuleFunction;
}

/** A module's functions, compiled as `build` would, with its packages and files left where they are. */
export async function loadModule(file: string, options?: TravelOptions): Promise<UserModule> {
  const module = new EntryModule(file, options);
  const { bundle, hash } = module.inPlace();
  const watcher = new ReadWatcher(module);
  const exports = await moduleFunctions({ bundle, hash }, file);
  watcher.isLoading = false;
  const inlined = { hash, source: { in: "command" }, bytes: bundle } as const;
  const functions = exports.map(({ exportName, definition }): ModuleFunction => {
    const name = displayName(definition, exportName);
    const command = (spareArguments?: number): Buffer =>
      makeCommand(definition, name, inlined, { exportName, spareArguments });
    return { exportName, definition, name, sources: module.modules, command };
  });
  return {
    functions,
    watcher,
    exported(name) {
      const found = functions.find(({ exportName }) => exportName === name);
      if (found) return found;
      const names = functions.map(({ exportName }) => exportName);
      const message = `${file} exports no function ${name}. ${nearestName(name, names)}`;
      throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
    },
  };
}
