import { realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { SparkNodeError } from "../../errors.js";
import type { PackedModule } from "../../modules/bundle-module.js";
import { Gatherer } from "../../modules/gather.js";
import { pathIn } from "../../modules/lay-out.js";
import { ModuleGraph, packageNamedBy, type LinkedModule } from "../../modules/module-graph.js";
import { temporaryFolder } from "../../modules/packages/cache.js";
import type { Cargo } from "../../modules/packages/crates.js";
import { foldersAbove, lookUp, projectFolder } from "../../modules/packages/installed.js";
import { checkSize, type PackageSet } from "../../modules/packages/package-set.js";
import { sizeOf } from "../../modules/packages/package.js";
import { isUsersFile } from "../../modules/resolve-import.js";
import { isFile } from "../../modules/syntax/named-files.js";
import {
  includedPaths,
  isIncluded,
  isWithin,
  notIncluded,
  type TravelOptions,
} from "../../modules/travel-options.js";
import { JOB_FORMAT, type JobTree } from "./job-format.js";
import { commonFolder, packTree, type PackedTree } from "./pack-tree.js";
import { OWN_FOLDER } from "./runtime-tree.js";
import { nearestTsconfig, tsconfigFor, withExtended } from "./tsconfig.js";

export type PackedJob = PackedTree<JobTree> & Pick<PackedModule, "sizes" | "warnings">;

/**
 * The job's files as they are, where Node will look for them. A bundle would not do: closures
 * tell the user's code from a package's by the file that it is in.
 */
export function packJob(entry: string, args: readonly string[], options: TravelOptions): PackedJob {
  const main = realpathSync(entry);
  if (!isUsersFile(main)) {
    const message = `${entry} is part of a package. Write a job of your own that imports it.`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
  }
  const include = includedPaths(options);
  const modules = modulesOf(main);
  const { packages: set, included } = new Gatherer().gather(main, modules, [], options);
  const targets = modules.flatMap(({ links }) => links.map(({ target }) => target));
  const sources = [...new Set([main, ...targets.filter(isUsersFile)])];
  const tsconfig = tsconfigFor(main);
  const tsconfigs = withExtended(
    [tsconfig, ...sources.map((it) => nearestTsconfig(dirname(it)))].flatMap((it) => it ?? []),
  );
  for (const named of tsconfigs.packages) set.addNamed(...named);
  for (const module of modules) addNamedBy(module, set);
  set.finish();

  const root = commonFolder([
    ...[...sources, ...tsconfigs.files, ...set.links.keys(), ...include].map((it) => dirname(it)),
    ...sources.flatMap((it) => projectFolder(dirname(it)) ?? []),
    ...set.packages.keys(),
    ...set.links.values(),
    ...(included.size > 0 ? [process.cwd()] : []),
  ]);
  const manifests = sources
    .flatMap((file) => foldersAbove(dirname(file)))
    .filter((folder) => isWithin(folder, root))
    .map((folder) => join(folder, "package.json"))
    .filter(isFile);
  const usersManifests = manifests.filter((it) => dirname(it) !== OWN_FOLDER);
  const own = cargoOf(root, [...sources, ...usersManifests, ...tsconfigs.files]);
  const cargo = [
    [root, own] as const,
    ...(usersManifests.length < manifests.length ? [[OWN_FOLDER, plainManifest()] as const] : []),
    ...set.packages,
    ...[...included].map(([path, it]) => [dirname(path), it] as const),
  ];
  checkSize(cargo.map(([, it]) => it));
  const { tree, crate } = packTree(root, cargo, set.links);
  return {
    tree: {
      format: JOB_FORMAT,
      main: pathIn(root, main),
      args,
      tsconfig: tsconfig && pathIn(root, tsconfig),
      include: include.map((it) => pathIn(root, it)),
      workingFolder: included.size > 0 ? pathIn(root, process.cwd()) : undefined,
      ...tree,
    },
    crate,
    sizes: {
      code: own.files.map(({ path, stats }) => ({ name: path, bytes: stats.size })),
      packages: [...set.packages.values()],
      included: [...included.values()],
    },
    warnings: [...new Set(modules.flatMap((it) => warningsOf(it, options))), ...set.warnings],
  };
}

/** Only running the job would tell which files load as CommonJS, so both ways are followed. */
function modulesOf(main: string): LinkedModule[] {
  return [false, true].flatMap((isCommonJs) => {
    const graph = new ModuleGraph(() => isCommonJs);
    const files = new Set([main]);
    for (const file of files) {
      for (const { target } of graph.get(file).links)
        if (isUsersFile(target) && !target.endsWith(".node")) files.add(target);
    }
    return Array.from(files, (file) => graph.get(file));
  });
}

/** What a worker's linker does without: the link to a workspace, and the job's own apache-arrow. */
function addNamedBy({ file, links }: LinkedModule, set: PackageSet): void {
  for (const { text, target } of links) {
    const named = packageNamedBy(text, file);
    const found = named && lookUp(...named);
    if (!found) continue;
    if (target === "apache-arrow") set.addNamed(...named);
    else if (isAbsolute(target) && found.path !== found.folder && isWithin(target, found.folder))
      set.links.set(found.path, found.folder);
  }
}

function cargoOf(root: string, paths: readonly string[]): Cargo {
  const files = [...new Set(paths)]
    .sort()
    .map((file) => ({ path: pathIn(root, file), stats: statSync(file) }));
  return { name: "the job's sources", folder: root, files, bytes: sizeOf(files) };
}

/** For a job in spark-node's own folder, whose package.json would send "spark-node" to a dist/. */
function plainManifest(): Cargo {
  const file = join(temporaryFolder(), "package.json");
  writeFileSync(file, '{ "type": "module" }');
  return cargoOf(dirname(file), [file]);
}

function warningsOf({ file, namedFiles }: LinkedModule, options: TravelOptions): string[] {
  return namedFiles
    .filter((named) => !isIncluded(named.file, options))
    .map((named) => `${pathIn(".", file)}:${named.line} names ${notIncluded(named.file)}`);
}
