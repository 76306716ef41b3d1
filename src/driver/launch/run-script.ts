import { readFileSync, realpathSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";

/** Runs a script as this process's main module, as `tsx file args` would. */
export async function runScript(file: string, args: readonly string[]): Promise<void> {
  process.argv = [process.argv[0], file, ...args];
  process.setSourceMapsEnabled(true);
  const isModule =
    file.endsWith(".mts") || (file.endsWith(".ts") && (await awaitsAtTopLevel(file)));
  await import(import.meta.resolve("tsx"));
  const { href } = pathToFileURL(realpathSync(file));
  if (isModule) loadAsModule(href);
  // Outside the caller's error handling, a failure is reported as Node reports any script's.
  setImmediate(() => (isModule ? void import(href) : Module.runMain(file)));
}

/** Most jobs do, and only an ES module may, though `npm init` makes a CommonJS project. */
async function awaitsAtTopLevel(file: string): Promise<boolean> {
  const { transform } = await import("esbuild");
  return transform(readFileSync(file), { loader: "ts", format: "cjs" }).then(
    () => false,
    (error: Error) => error.message.includes("Top-level await"),
  );
}

/** Registers a module hook, which overrules the project's "type" for this one file. */
function loadAsModule(url: string): void {
  const hook = `export const resolve = (specifier, context, next) =>
    specifier === ${JSON.stringify(url)}
      ? { url: specifier, format: "module", shortCircuit: true }
      : next(specifier, context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
