import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathIn } from "../../modules/lay-out.js";
import { cratePath, Crates, type Cargo } from "../../modules/packages/crates.js";
import { foldersAbove } from "../../modules/packages/installed.js";
import { isWithin } from "../../modules/travel-options.js";
import type { Tree } from "./job-format.js";

export interface PackedTree<Described extends Tree> {
  readonly tree: Described;
  readonly crate: Uint8Array;
}

/** The nearest folder that holds all of these, each with the node_modules that it may be in. */
export function commonFolder(folders: readonly string[]): string {
  const outer = folders.map((it) => it.replace(/[\\/]node_modules([\\/].*)?$/, "") || dirname(it));
  return foldersAbove(outer[0]).find((above) => outer.every((it) => isWithin(it, above))) as string;
}

/** `cargo` and `links` are by their absolute paths. */
export function packTree(
  root: string,
  cargo: Iterable<readonly [folder: string, Cargo]>,
  links: Iterable<readonly [path: string, target: string]>,
): PackedTree<Tree> {
  const placed = byPath(cargo);
  const stowed = new Crates().stow(placed.map(([, it]) => it));
  const parts = stowed.map(({ offset, length }, index) => ({
    path: pathIn(root, placed[index][0]),
    offset,
    length,
  }));
  return {
    tree: { parts, links: byPath(links).map(([at, to]) => [pathIn(root, at), pathIn(root, to)]) },
    crate: readFileSync(cratePath(stowed[0].crate)),
  };
}

function byPath<T extends readonly [string, unknown]>(entries: Iterable<T>): T[] {
  return [...entries].sort(([a], [b]) => Number(a > b) - Number(a < b));
}
