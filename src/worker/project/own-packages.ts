import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WORKER_PACKAGES } from "../../protocol/project-format.js";

/** Gives one of Node's modules, or the worker's copy of a package. */
export type Provide = (name: string) => unknown;

const HATCH = "spark-node.require";

/** Lets the files that `writeOwnPackages` wrote reach this worker's copies. */
export function provideOwnPackages(provide: Provide): void {
  Object.defineProperty(globalThis, Symbol.for(HATCH), {
    value: provide,
    configurable: true,
  });
}

/** A package that imports spark-node or apache-arrow finds these, above the project's root. */
export function writeOwnPackages(home: string, provide: Provide): void {
  for (const name of WORKER_PACKAGES) {
    const folder = join(home, "node_modules", name);
    // Node learns the named exports of CommonJS from its text.
    const names = Object.keys(provide(name) as object).map((key) => `exports.${key} = own.${key};`);
    const head = `const own = globalThis[Symbol.for("${HATCH}")]("${name}");`;
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "index.js"), [head, ...names].join("\n"));
    writeFileSync(join(folder, "package.json"), JSON.stringify({ name, main: "index.js" }));
  }
}
