import { createHash } from "node:crypto";
import { createRequire, isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import { compileFunction } from "node:vm";
import { MODULE_PARAMETERS, type ModuleCode, type Target } from "../../protocol/project-format.js";
import { debuggerComment, registerScript } from "../code/user-stack.js";
import type { Provide } from "./own-packages.js";

type Namespace = Record<string, unknown>;
type Steps = Generator<unknown, void, unknown>;

interface Instance {
  readonly module: { exports: unknown; readonly id: string; readonly filename: string };
  failure?: { readonly thrown: unknown };
}

/**
 * Evaluates the user's modules, each once however many bundles bring it, so that a package is never
 * set up twice. Packages are left to Node.
 */
export class Linker {
  readonly #code = new Map<string, ModuleCode>();
  readonly #instances = new Map<string, Instance>();
  /** The namespaces that `import()` gave for packages' files. */
  readonly #imported = new Map<string, Namespace>();
  readonly #nodeRequire: NodeJS.Require;

  constructor(
    private readonly root: string,
    private readonly provide: Provide,
  ) {
    this.#nodeRequire = createRequire(join(root, "index.js"));
  }

  add(modules: Readonly<Record<string, ModuleCode>>): void {
    for (const [path, code] of Object.entries(modules)) this.#code.set(path, code);
  }

  /** Does what an import statement does. In a cycle, it does not wait for the module in progress. */
  async load(target: Target): Promise<void> {
    if ("file" in target && !/\.(cjs|json|node)$/.test(target.file)) {
      const file = join(this.root, target.file);
      this.#imported.set(file, (await import(pathToFileURL(file).href)) as Namespace);
    }
    if (!("module" in target) || this.#instances.has(target.module))
      return void this.require(target);
    const steps = this.#evaluate(target.module, true);
    for (let step = steps.next(); !step.done;) {
      let value: unknown;
      try {
        value = await step.value;
      } catch (thrown) {
        step = steps.throw(thrown);
        continue;
      }
      step = steps.next(value);
    }
  }

  require(target: Target): unknown {
    if ("provided" in target) return this.provide(target.provided);
    if ("file" in target) {
      const file = join(this.root, target.file);
      const cached = this.#nodeRequire.cache[file];
      return cached ? cached.exports : (this.#imported.get(file) ?? this.#nodeRequire(file));
    }
    if (!this.#instances.has(target.module)) this.#evaluateAtOnce(target.module);
    const { module, failure } = this.#instances.get(target.module) as Instance;
    if (failure) throw failure.thrown;
    return module.exports;
  }

  /** What `import * as` gives. The default export of CommonJS is all of its exports, as in Node. */
  namespace(target: Target): Namespace {
    const imported = "file" in target && this.#imported.get(join(this.root, target.file));
    if (imported) return imported;
    const exports = this.require(target);
    return this.#isNamespace(exports) ? exports : { ...(exports as object), default: exports };
  }

  async import(target: Target): Promise<Namespace> {
    await this.load(target);
    return this.namespace(target);
  }

  #isNamespace(exports: unknown): exports is Namespace {
    if (types.isModuleNamespaceObject(exports)) return true;
    return [...this.#instances].some(
      ([path, { module }]) => module.exports === exports && this.#code.get(path)?.isEsModule,
    );
  }

  #evaluateAtOnce(path: string): void {
    const steps = this.#evaluate(path, false);
    for (let step = steps.next(); !step.done;) {
      step = types.isPromise(step.value)
        ? steps.throw(new Error(`${path} awaits at its top level, so require() cannot load it`))
        : steps.next(step.value);
    }
  }

  *#evaluate(path: string, mayWait: boolean): Steps {
    const filename = join(this.root, path);
    const instance: Instance = { module: { exports: {}, id: filename, filename } };
    this.#instances.set(path, instance);
    try {
      const code = this.#code.get(path) as ModuleCode;
      const steps = this.#call(code, instance.module, mayWait);
      if (code.isEsModule) yield* steps as Steps;
    } catch (thrown) {
      instance.failure = { thrown };
      throw thrown;
    }
  }

  #call(code: ModuleCode, module: Instance["module"], mayWait: boolean): unknown {
    const { imports, requires, environment, sourceMap } = code;
    const { filename } = module;
    const nodeRequire = createRequire(filename);
    const find = (specifier: string, table: ModuleCode["imports"]): Target | undefined =>
      Object.hasOwn(table, specifier) ? table[specifier] : undefined;

    const require = (specifier: string): unknown => {
      const target = find(specifier, requires) ?? find(specifier, imports);
      return target ? this.require(target) : nodeRequire(specifier);
    };
    const helpers = {
      link: (specifier: string) => (mayWait ? this.load(imports[specifier]) : undefined),
      imported: (specifier: string) => this.require(imports[specifier]),
      /** esbuild's helper takes every module for CommonJS. */
      interop: (toEsm: (...args: unknown[]) => unknown) => (exports: unknown, mode: unknown) =>
        this.#isNamespace(exports) ? exports : toEsm(exports, mode),
    };
    const load = async (specifier: string): Promise<unknown> => {
      const target = find(specifier, imports);
      if (!target) {
        const url = urlOf(String(specifier), filename);
        return url.endsWith(".json")
          ? { default: nodeRequire(fileURLToPath(url)) as unknown }
          : import(url);
      }
      await this.load(target);
      const exports = this.require(target);
      return this.#isNamespace(exports) ? exports : { default: exports, ...(exports as object) };
    };

    const label = createHash("sha256")
      .update(code.code)
      .update(sourceMap)
      .digest("hex")
      .slice(0, 16);
    const body = compileFunction(code.code + debuggerComment(sourceMap), [...MODULE_PARAMETERS], {
      filename: registerScript(label, sourceMap),
    }) as (...args: unknown[]) => unknown;
    return body.call(
      module.exports,
      ...[module, module.exports, Object.assign(require, nodeRequire), filename, dirname(filename)],
      ...[helpers, metaOf(filename), environment ?? process.env, load],
    );
  }
}

export function metaOf(filename: string): object {
  const resolve = (specifier: string): string => urlOf(specifier, filename);
  return { url: pathToFileURL(filename).href, filename, dirname: dirname(filename), resolve };
}

function urlOf(specifier: string, importer: string): string {
  if (isBuiltin(specifier)) return specifier;
  if (/^(\.{0,2}\/|\w+:)/.test(specifier)) return new URL(specifier, pathToFileURL(importer)).href;
  return pathToFileURL(createRequire(importer).resolve(specifier)).href;
}
