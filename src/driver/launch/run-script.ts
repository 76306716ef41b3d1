import { readFileSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";

/** A module hook under which the project's own .ts files are ES modules, whatever its "type". */
const TS_IS_ESM = `export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  const isOwn = found.url.endsWith(".ts") && !found.url.includes("/node_modules/");
  return isOwn ? { ...found, format: "module" } : found;
}`;

/** Runs a script as this process's main module, as `tsx file args` would. */
export async function runScript(file: string, args: readonly string[]): Promise<void> {
  process.argv = [process.argv[0], file, ...args];
  process.setSourceMapsEnabled(true);
  const isModule =
    file.endsWith(".mts") || (file.endsWith(".ts") && (await awaitsAtTopLevel(file)));
  await import(import.meta.resolve("tsx"));
  if (isModule) Module.register(`data:text/javascript,${encodeURIComponent(TS_IS_ESM)}`);
  // Outside the caller's error handling, a failure is reported as Node reports any script's.
  setImmediate(() => (isModule ? void import(pathToFileURL(file).href) : Module.runMain(file)));
}

/** Most jobs do, and only an ES module may, though `npm init` makes a CommonJS project. */
async function awaitsAtTopLevel(file: string): Promise<boolean> {
  const { transform } = await import("esbuild");
  return transform(readFileSync(file), { loader: "ts", format: "cjs" }).then(
    () => false,
    (error: Error) => error.message.includes("Top-level await"),
  );
}
