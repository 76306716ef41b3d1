import { existsSync, realpathSync } from "node:fs";
import { dirname, parse, resolve } from "node:path";
import { SparkNodeError } from "../errors.js";
import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import type { Project } from "../protocol/project-format.js";
import { useProjectInPlace } from "../worker/project/project-root.js";
import { Gatherer, type Gathered } from "./gather.js";
import { layOutCode, layOutFiles, pathIn } from "./lay-out.js";
import { ModuleGraph, type LinkedModule } from "./module-graph.js";
import { cratePath, Crates } from "./packages/crates.js";
import { foldersAbove } from "./packages/installed.js";
import { includedPaths, isWithin, type TravelOptions } from "./travel-options.js";

/** An encoded bundle, whose value is a module's exports. */
export interface BundledModule {
  readonly bundle: Buffer;
  readonly hash: string;
}

export interface PackedModule extends BundledModule {
  /** The files that must lie beside the worker. */
  readonly crates: string[];
  readonly sizes: Record<"code" | "packages" | "included", { name: string; bytes: number }[]>;
  readonly warnings: string[];
}

const CODE = "const value = __sparkNodeProject.require(0); module.exports = () => value;";

/** A module with those of the user's that it loads. None of it is run. */
export class EntryModule {
  readonly file: string;
  readonly modules: LinkedModule[];
  readonly #gatherer = new Gatherer();

  constructor(
    entryFile: string,
    readonly options: TravelOptions = {},
  ) {
    if (!existsSync(entryFile)) {
      const message = `There is no file ${resolve(entryFile)}. Name the module that exports the functions.`;
      throw new SparkNodeError("ERR_FILE_NOT_FOUND", message);
    }
    // A path that is not there is refused before any of the user's code runs.
    includedPaths(options);
    this.file = realpathSync(entryFile);
    this.modules = new ModuleGraph().reachedFrom([this.file]);
  }

  gather(): Gathered {
    return this.#gatherer.gather(this.file, this.modules, [], this.options);
  }

  /** For this process alone, which uses the packages and files where they are. */
  inPlace(): BundledModule {
    const { root } = parse(this.file);
    const { id, ...bundled } = encode(this.#code({ root }));
    useProjectInPlace(id, root);
    return bundled;
  }

  /** For executors. The bytes are the same from whatever folder the project is in. */
  packed(): PackedModule {
    const gathered = this.gather();
    const { packages, links, warnings } = gathered.packages;
    const included = [...gathered.included.keys()];
    const paths = [
      ...this.modules.map(({ file }) => file),
      ...packages.keys(),
      ...links.keys(),
      ...included,
    ];
    const folders = [
      ...paths.map((it) => dirname(it).replace(/[\\/]node_modules([\\/].*)?$/, "")),
      ...(included.length > 0 ? [process.cwd()] : []),
    ];
    const folder = dirname(this.file);
    const root = foldersAbove(folder).find((above) =>
      folders.every((it) => isWithin(it, above)),
    ) as string;

    const layout = { root, sourceRoot: folder };
    const files = layOutFiles(gathered, new Crates(), layout);
    const { bundle, hash } = encode({ ...this.#code(layout), ...files });
    return {
      bundle,
      hash,
      crates: [...new Set(files.parts.map(({ crate }) => cratePath(crate)))],
      sizes: {
        code: this.modules.map(({ file, code }) => ({
          name: pathIn(folder, file),
          bytes: Buffer.byteLength(code),
        })),
        packages: [...packages.values()],
        included: [...gathered.included.values()],
      },
      warnings: [...this.modules.flatMap((it) => warningsOf(it, folder)), ...warnings],
    };
  }

  #code(layout: Parameters<typeof layOutCode>[2]): Omit<Project, "id"> {
    return layOutCode(this.modules, [{ target: this.file, how: "import" }], layout);
  }
}

function encode(contents: Omit<Project, "id">): BundledModule & { id: string } {
  const id = hashBundle(Buffer.from(JSON.stringify(contents))).slice(0, 16);
  const bundle = encodeBundle({
    code: CODE,
    sourceMap: "",
    data: new Uint8Array(),
    project: { id, ...contents },
  });
  return { id, bundle, hash: hashBundle(bundle) };
}

function warningsOf({ file, warnings, environmentReads }: LinkedModule, folder: string): string[] {
  const reads = environmentReads.map(
    ({ line }) =>
      `${pathIn(folder, file)}:${line}: This reads the environment of the executor, not that of the build or ` +
      "the driver. If that is meant, read it inside lazy(() => ...).",
  );
  return [...warnings, ...reads];
}
