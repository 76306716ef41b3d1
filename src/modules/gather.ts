import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, relative } from "node:path";
import { remember } from "../remember.js";
import { packageNamedBy, type LinkedModule } from "./module-graph.js";
import { packageOf } from "./owner.js";
import type { Cargo } from "./packages/crates.js";
import { lookUp, projectFolder, readManifest } from "./packages/installed.js";
import { listFiles } from "./packages/list-files.js";
import { checkSize, PackageSet } from "./packages/package-set.js";
import { sizeOf, type Package } from "./packages/package.js";
import { includedPaths, isWithin, type TravelOptions } from "./travel-options.js";

/** The files that must travel with some code. */
export interface Gathered {
  readonly packages: PackageSet;
  /** By the path that was included. */
  readonly included: ReadonlyMap<string, Cargo>;
}

/** Finds what code needs. It reads each folder once, as Node loads a package once. */
export class Gatherer {
  readonly #packages = new Map<string, Package>();
  readonly #included = new Map<string, Cargo>();

  /** `entry` is the job or the built module. `files` are loaded by something other than `modules`. */
  gather(
    entry: string,
    modules: readonly LinkedModule[],
    files: readonly string[],
    options: TravelOptions,
  ): Gathered {
    const packages = this.packagesOf(files, options);
    const importers = [entry, ...modules.map(({ file }) => file)];
    for (const { file, links, looksAround } of modules) {
      for (const { text, target } of links) {
        const folder = isAbsolute(target) ? packageOf(target)?.folder : undefined;
        if (folder === undefined) continue;
        const named = packageNamedBy(text, file);
        if (named && lookUp(...named)?.folder === folder) packages.addNamed(...named);
        packages.add(folder);
      }
      const workspace = looksAround ? workspaceOf(file, importers) : undefined;
      if (workspace !== undefined) packages.add(workspace);
    }

    const included = new Map<string, Cargo>();
    for (const path of includedPaths(options)) {
      const installed = packageOf(path);
      if (installed?.folder === path) {
        packages.addNamed(installed.name, path);
        packages.add(realpathSync(path));
      } else
        included.set(
          path,
          remember(this.#included, path, () => cargoAt(path)),
        );
    }
    packages.finish();
    checkSize([...packages.packages.values(), ...included.values()]);
    return { packages, included };
  }

  /** The packages that these files are in, with their dependencies. */
  packagesOf(files: readonly string[], { platform }: TravelOptions = {}): PackageSet {
    const packages = new PackageSet(platform, this.#packages);
    for (const file of files) {
      const folder = packageOf(file)?.folder;
      if (folder !== undefined) packages.add(folder);
    }
    return packages;
  }
}

/** The folder of the linked package that a file is part of, unless the entry is part of it too. */
function workspaceOf(file: string, [entry, ...others]: readonly string[]): string | undefined {
  const folder = projectFolder(dirname(file));
  if (folder === undefined || isWithin(entry, folder)) return undefined;
  const { name } = readManifest(folder);
  const isLinked = (importer: string): boolean =>
    lookUp(name ?? "", dirname(importer))?.folder === folder;
  return name !== undefined && [entry, ...others].some(isLinked) ? folder : undefined;
}

/** Packages inside an included folder travel only as packages, when something uses them. */
function cargoAt(path: string): Cargo {
  const files = listFiles(dirname(path), basename(path), (it) =>
    /\/(node_modules|\.git)$/.test(it),
  );
  return { name: relative(".", path) || ".", folder: dirname(path), files, bytes: sizeOf(files) };
}
