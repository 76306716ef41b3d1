import { spawnSync } from "node:child_process";
import { SparkNodeError } from "../errors.js";
import { SETTING_VARIABLES } from "../protocol/settings.js";
import { MB, type WorkerSettings } from "../worker/worker-settings.js";
import type { Executor } from "./executor.js";
import type { WorkerOptions } from "./worker-process.js";

/** What Node needs beside the old generation of its heap. */
const RUNTIME_BYTES = 64 * MB;
/** A young generation that starts small promotes short-lived values, and newer Nodes let it swell. */
const YOUNG_GENERATION_FLAGS = ["--min-semi-space-size=16", "--max-semi-space-size=16"];
const SECRET_VARIABLES = ["PYTHON_WORKER_FACTORY_SECRET", "_SPARK_AUTH_SECRET"];

export function workerOptions(
  { env, workplace }: Executor,
  settings: WorkerSettings,
): WorkerOptions {
  const { memoryCap } = settings;
  // V8 collects harder as it nears this, so that garbage alone does not reach the cap.
  const heapFlags = memoryCap
    ? [`--max-old-space-size=${Math.floor((memoryCap.bytes - RUNTIME_BYTES) / MB)}`]
    : [];
  const variables = Object.entries(workplace.env);
  return {
    ...workplace,
    nodeFlags: [
      ...YOUNG_GENERATION_FLAGS,
      ...heapFlags,
      ...userFlags(env[SETTING_VARIABLES["spark.node.options"]] ?? ""),
    ],
    env: Object.fromEntries(variables.filter(([name]) => !SECRET_VARIABLES.includes(name))),
    memoryCap,
  };
}

/** Splits at spaces, except inside double quotes, as NODE_OPTIONS does. Node itself checks them. */
function userFlags(text: string): string[] {
  const flags = (text.match(/(?:"[^"]*"|\S)+/g) ?? []).map((flag) => flag.replaceAll('"', ""));
  if (flags.length === 0) return flags;
  const trial = spawnSync(process.execPath, [...flags, "--version"], { encoding: "utf8" });
  if (trial.stdout?.trim() === process.version) return flags;
  throw new SparkNodeError(
    "ERR_INVALID_SETTING",
    `Node ${process.version} does not take the flags in spark.node.options, "${text}". ` +
      `Correct or remove them. ${trial.stderr?.trim().split("\n")[0]}`,
  );
}
