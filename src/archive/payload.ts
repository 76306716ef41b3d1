import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { WORKER_FILE } from "../daemon/worker-file.js";
import { hashBundle } from "../protocol/bundle-format.js";
import type { PackedModule } from "../modules/bundle-module.js";
import type { CommandBundle } from "../functions/make-command.js";
import type { ExportedFunction } from "../modules/module-functions.js";
import type { Entries } from "./archive-format.js";
import { makeManifest } from "./manifest.js";

/** A larger bundle is stored once and goes once to each executor, not with each task. */
const MAX_INLINE_BUNDLE_BYTES = 16 * 1024;
const NAME_HASH_LENGTH = 16;

/**
 * The manifest and the files that it lists, under `folder`. The files are named by their content,
 * so that those of any two archives can lie in one folder of an executor.
 */
export function payload(
  folder: string,
  functions: readonly ExportedFunction[],
  { bundle: bytes, hash, crates }: PackedModule,
): Entries {
  const worker = readFileSync(WORKER_FILE);
  const workerName = `spark-node-worker-${hashBundle(worker).slice(0, NAME_HASH_LENGTH)}.cjs`;
  const path = `spark-node-${hash.slice(0, NAME_HASH_LENGTH)}.bundle`;
  const isInline = bytes.length <= MAX_INLINE_BUNDLE_BYTES;
  const bundle: CommandBundle = {
    hash,
    bytes,
    source: isInline ? { in: "command" } : { in: "file", path },
  };
  const described = makeManifest(functions, bundle, workerName);
  const manifest = {
    ...described,
    files: [...described.files, ...crates.map((it) => basename(it))],
  };
  return {
    [`${folder}/manifest.json`]: Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`),
    [`${folder}/${workerName}`]: worker,
    ...(!isInline && { [`${folder}/${path}`]: bytes }),
    ...Object.fromEntries(crates.map((it) => [`${folder}/${basename(it)}`, readFileSync(it)])),
  };
}
