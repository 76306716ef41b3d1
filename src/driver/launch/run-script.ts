import { readFileSync, realpathSync } from "node:fs";
import Module from "node:module";
import { pathToFileURL } from "node:url";

// The types of Node 20 lack these.
type NextResolve = (specifier: string, context: object) => object;
type SyncResolve = (specifier: string, context: object, next: NextResolve) => object;
type SyncHooks = { registerHooks(hooks: { resolve: SyncResolve }): void };

const UNSETTLED_AWAIT_CODE = 13;

export function isScript(file: string): boolean {
  return /\.[cm]?[jt]s$/.test(file);
}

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
  setImmediate(() => (isModule ? void importMain(href) : Module.runMain(file)));
}

/** As Node does for its own main module, fails a job whose top level is left waiting for good. */
async function importMain(href: string): Promise<void> {
  let isStranded = false;
  // `process.exit()` does not emit this, and keeps its code.
  const onIdle = (): void => void (isStranded = true);
  const onExit = (code: number): void => {
    if (!isStranded || code !== 0) return;
    console.error("The job ended at a top-level await that nothing was left to settle.");
    process.exitCode = UNSETTLED_AWAIT_CODE;
  };
  process.on("beforeExit", onIdle).on("exit", onExit);
  try {
    await import(href);
  } finally {
    process.off("beforeExit", onIdle).off("exit", onExit);
  }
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
  const resolved = { url, format: "module", shortCircuit: true };
  // Node 26 warns of `register`. Before it, tsx may use `register`, and the two kinds mix badly.
  if (parseInt(process.versions.node) >= 26) {
    const resolve: SyncResolve = (specifier, context, next) =>
      specifier === url ? resolved : next(specifier, context);
    (Module as typeof Module & SyncHooks).registerHooks({ resolve });
    return;
  }
  const hook = `export const resolve = (specifier, context, next) =>
    specifier === ${JSON.stringify(url)} ? ${JSON.stringify(resolved)} : next(specifier, context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
