import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import type { TravelOptions } from "../../modules/travel-options.js";
import type { Entries } from "../archive-format.js";
import { zip, type BuiltArchive } from "../build-archive.js";
import { JVM_JAR } from "../jvm-jar.js";
import { isJobClass, JOB_CLASS, JOB_FOLDER, START_FILE } from "./job-format.js";
import type { Tree, TreeName } from "./job-format.js";
import { packJob } from "./job-tree.js";
import type { PackedTree } from "./pack-tree.js";
import { packRuntime } from "./runtime-tree.js";
import { BUILT_START_FILE } from "./start-file.js";

/** Makes a jar that is the whole job. None of the job runs. The jar always gives it `args`. */
export function buildJob(
  entry: string,
  options: TravelOptions = {},
  args: readonly string[] = [],
): BuiltArchive {
  const job = packJob(entry, args, options);
  const entries = {
    "META-INF/MANIFEST.MF": Buffer.from(
      `Manifest-Version: 1.0\r\nMain-Class: ${JOB_CLASS}\r\n\r\n`,
    ),
    ...unzipSync(readFileSync(JVM_JAR), { filter: ({ name }) => isJobClass(name) }),
    [`${JOB_FOLDER}/${START_FILE}`]: readFileSync(BUILT_START_FILE),
    ...treeEntries("job", job),
    ...treeEntries("runtime", packRuntime(options.platform)),
  };
  const { sizes, warnings } = job;
  return { bytes: zip(entries), entries, functions: [], leftOut: [], sizes, warnings };
}

function treeEntries(name: TreeName, { tree, crate }: PackedTree<Tree>): Entries {
  return {
    [`${JOB_FOLDER}/${name}.json`]: Buffer.from(`${JSON.stringify(tree, null, 2)}\n`),
    [`${JOB_FOLDER}/${name}.crate`]: crate,
  };
}
