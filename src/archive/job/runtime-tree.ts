import { realpathSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pathIn } from "../../modules/lay-out.js";
import type { Cargo } from "../../modules/packages/crates.js";
import { lookUp, readManifest } from "../../modules/packages/installed.js";
import { listFiles } from "../../modules/packages/list-files.js";
import { PackageSet } from "../../modules/packages/package-set.js";
import { sizeOf, type Package } from "../../modules/packages/package.js";
import { JVM_JAR } from "../jvm-jar.js";
import type { RuntimeTree } from "./job-format.js";
import { commonFolder, packTree, type PackedTree } from "./pack-tree.js";

export const OWN_FOLDER = realpathSync(fileURLToPath(new URL("../../..", import.meta.url)));

const START = "dist/driver/launch/start-job.js";

/** Types, and the second copy of esbuild's binary, which only its command uses. */
const NEVER_LOADED = /\.d\.[cm]?ts$|^esbuild\/bin\//;

/** This spark-node, with its dependencies as they are installed. */
export function packRuntime(platform: string | undefined): PackedTree<RuntimeTree> {
  const set = new PackageSet(platform);
  const installed = (name: string): string => lookUp(name, OWN_FOLDER)?.folder as string;
  for (const name of Object.keys(readManifest(OWN_FOLDER).dependencies ?? {})) {
    const { path, folder } = lookUp(name, OWN_FOLDER) as { path: string; folder: string };
    if (path !== folder) set.links.set(path, folder);
    set.add(folder);
  }
  const root = commonFolder([OWN_FOLDER, ...set.packages.keys(), ...set.links.keys()]);
  const packages = [...set.packages].map(([folder, it]) => [folder, runnable(it)] as const);
  const { tree, crate } = packTree(root, [[OWN_FOLDER, ownFiles()], ...packages], set.links);
  return {
    tree: {
      platform: set.platform,
      provided: {
        "spark-node": pathIn(root, OWN_FOLDER),
        "apache-arrow": pathIn(root, installed("apache-arrow")),
      },
      start: pathIn(root, join(OWN_FOLDER, START)),
      ...tree,
    },
    crate,
  };
}

function runnable({ name, folder, files, fingerprint }: Package): Cargo {
  const kept = files.filter(({ path }) => !NEVER_LOADED.test(`${name}/${path}`));
  const bytes = sizeOf(kept);
  return { name, folder, files: kept, bytes, fingerprint: `${fingerprint}-${bytes}` };
}

function ownFiles(): Cargo {
  // A worker file that is being built has the builder's pid after its name.
  const isLeftOut = (path: string): boolean => NEVER_LOADED.test(path) || /\.\d+$/.test(path);
  const files = ["package.json", "dist", pathIn(OWN_FOLDER, realpathSync(JVM_JAR))].flatMap(
    (path) => listFiles(OWN_FOLDER, path, isLeftOut),
  );
  return { name: "spark-node", folder: OWN_FOLDER, files, bytes: sizeOf(files) };
}
