import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { buildArchive } from "../../archive/build-archive.js";
import { buildJob } from "../../archive/job/build-job.js";
import { isScript } from "../../driver/launch/run-script.js";
import { SparkNodeError } from "../../errors.js";
import type { TravelOptions } from "../../modules/travel-options.js";
import { checkFile } from "../check-file.js";
import { tell } from "../tell.js";
import { archiveWarnings, describeArchive } from "./describe-archive.js";

export type BuildOptions = TravelOptions & { readonly job?: boolean };

/** Builds the archive, and gives the listing of what went in. */
export async function writeArchive(
  module: string,
  output: string,
  { job, ...options }: BuildOptions,
): Promise<string> {
  checkFile(module);
  if (job) checkJobNames(module, output);
  const archive = job ? buildJob(module, options) : await buildArchive(module, output, options);
  replaceFile(output, archive.bytes);
  for (const warning of archiveWarnings(archive)) tell(`Warning: ${warning}`);
  return describeArchive(output, archive);
}

function checkJobNames(module: string, output: string): void {
  if (isScript(module) && output.endsWith(".jar")) return;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `Cannot build ${output} from ${module}. --job makes a .jar of a TypeScript or JavaScript file.`,
  );
}

/** A job that is being submitted sees the old file or the new one, and never a part. */
function replaceFile(path: string, bytes: Uint8Array): void {
  const draft = `${path}.${process.pid}.draft`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    try {
      writeFileSync(draft, bytes);
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (cause) {
    const message = `Cannot write ${path} (${(cause as Error).message}). Choose another place.`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", message, { cause });
  }
}
