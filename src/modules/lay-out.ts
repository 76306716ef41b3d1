import { dirname, isAbsolute, relative } from "node:path";
import type { Load, ModuleCode, Project, Target } from "../protocol/project-format.js";
import type { Gathered } from "./gather.js";
import type { LinkedModule } from "./module-graph.js";
import type { Cargo, Crates } from "./packages/crates.js";
import { isUsersFile } from "./resolve-import.js";

export interface Layout {
  /** The folder that the project's paths start at. */
  readonly root: string;
  /** The folder that paths in source maps start at. Without it they are absolute. */
  readonly sourceRoot?: string;
  /** Where to take the variables that modules read from. Without it, workers read their own. */
  readonly environment?: NodeJS.ProcessEnv;
}

/** `target` is a file, or a name that the worker provides. */
export interface FileLoad extends Pick<Load, "how"> {
  readonly target: string;
}

export function pathIn(root: string, file: string): string {
  return relative(root, file).replaceAll("\\", "/");
}

/** The code of a project, which is all of it where its files are at hand. */
export function layOutCode(
  modules: readonly LinkedModule[],
  loads: readonly FileLoad[],
  layout: Layout,
): Omit<Project, "id"> {
  return {
    parts: [],
    links: [],
    modules: Object.fromEntries(
      modules.map((it) => [pathIn(layout.root, it.file), codeOf(it, layout)]),
    ),
    loads: loads.map(({ target, how }) => ({ target: targetOf(target, layout), how })),
  };
}

export function layOutFiles(
  { packages: { packages, links, platform }, included }: Gathered,
  crates: Crates,
  { root }: Layout,
): Pick<Project, "parts" | "links" | "workingFolder" | "native"> {
  const byPath = <T extends readonly [string, unknown]>([a]: T, [b]: T): number => (a < b ? -1 : 1);
  const placed: (readonly [string, Cargo])[] = [
    ...[...packages].sort(byPath),
    ...[...included].sort(byPath).map(([path, cargo]) => [dirname(path), cargo] as const),
  ];
  const stowed = crates.stow(placed.map(([, cargo]) => cargo));
  const native = [...packages.values()].filter(({ isNative }) => isNative).map(({ name }) => name);
  const hasOwnFiles = included.size > 0;
  return {
    parts: placed.map(([folder], index) => ({ path: pathIn(root, folder), ...stowed[index] })),
    links: [...links]
      .sort(byPath)
      .map(([path, target]) => [pathIn(root, path), pathIn(root, target)]),
    ...(hasOwnFiles && { workingFolder: pathIn(root, process.cwd()) }),
    ...(native.length > 0 && { native: { packages: native.sort(), platform } }),
  };
}

function codeOf(module: LinkedModule, layout: Layout): ModuleCode {
  const { code, map, isEsModule, links, environmentReads } = module;
  const { sourceRoot, environment } = layout;
  const table = (...kinds: string[]): Record<string, Target> =>
    Object.fromEntries(
      links
        .filter(({ kind }) => kinds.includes(kind))
        .map((it) => [it.text, targetOf(it.target, layout)]),
    );
  const sources = map.sources.map((it) => (sourceRoot === undefined ? it : pathIn(sourceRoot, it)));
  const names = environmentReads
    .flatMap((read) => read.names ?? [])
    .filter((it) => environment?.[it] !== undefined);
  return {
    code,
    sourceMap: JSON.stringify({ ...map, sources }),
    isEsModule,
    imports: table("import", "dynamic"),
    requires: table("require"),
    ...(environment && {
      environment: Object.fromEntries(names.map((it) => [it, environment[it] as string])),
    }),
  };
}

function targetOf(target: string, { root }: Layout): Target {
  if (!isAbsolute(target)) return { provided: target };
  const path = pathIn(root, target);
  return isUsersFile(target) ? { module: path } : { file: path };
}
