import type { BuildFailure, BuildOptions, BuildResult } from "esbuild";
import { createRequire } from "node:module";
import { SparkNodeError } from "../errors.js";
import { WORKER_PACKAGES } from "../protocol/project-format.js";

/** Each import must lead to the file that Node loaded, and not to a variant meant for bundlers. */
const AS_NODE_RESOLVES = {
  bundle: true,
  write: false,
  metafile: true,
  logLevel: "silent",
  platform: "node",
  target: "node20.19",
  mainFields: ["main"],
  conditions: ["module-sync"],
  external: WORKER_PACKAGES,
} satisfies BuildOptions;

export type Built = BuildResult<{ write: false; metafile: true }>;

/** Loaded on first use: most functions import nothing. */
export function esbuild(): typeof import("esbuild") {
  return createRequire(import.meta.url)("esbuild") as typeof import("esbuild");
}

export function runEsbuild(options: BuildOptions): Built {
  try {
    return esbuild().buildSync({ ...AS_NODE_RESOLVES, ...options }) as Built;
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first) throw error;
    const { location, text } = first;
    const where = location ? ` (${location.file}:${location.line})` : "";
    throw new SparkNodeError(
      "ERR_BUNDLE_FAILED",
      `The code for the executors could not be bundled: ${text}${where}. Mend that, or install ` +
        "what is missing where the job or the build runs.",
      { cause: error },
    );
  }
}
