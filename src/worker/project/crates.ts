import { SparkNodeError } from "../../errors.js";
import { findAddedFile } from "../../functions/task-context.js";
import { decodeBundle, hasProject } from "../../protocol/bundle-format.js";
import { findBesideWorker } from "../code/beside-worker.js";

/** A crate comes beside an archive's worker, or as one of a job's added files. */
export function findCrate(name: string): string {
  const found = findBesideWorker(name) ?? findAddedFile(name);
  if (found !== undefined) return found;
  throw new SparkNodeError(
    "ERR_FILE_NOT_FOUND",
    `The function's packages, in ${name}, have not come with it. Submit the job again, or give replay the module with --module.`,
  );
}

/** The name and path of each crate that these bundles need, once their task has ended. */
export function cratesOf(bundles: readonly Buffer[], filesFolder: string): [string, string][] {
  const parts = bundles.filter(hasProject).flatMap((it) => decodeBundle(it).project?.parts ?? []);
  return [...new Set(parts.map(({ crate }) => crate))].map((name) => [
    name,
    findBesideWorker(name) ?? findAddedFile(name, filesFolder) ?? name,
  ]);
}
