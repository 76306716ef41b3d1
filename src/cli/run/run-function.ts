import { symlinkSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { layoutFor, SPARK_LINES } from "../../protocol/spark-lines.js";
import { toTask } from "../../worker/task.js";
import { useTimeZone } from "../../worker/time-zone.js";
import { checkFile } from "../check-file.js";
import { loadModule } from "../local/load-module.js";
import { LocalWorker } from "../local/local-worker.js";
import { scratchFolder } from "../local/scratch-folder.js";
import { tell } from "../tell.js";
import { FileInput } from "./file-input.js";
import { openSides } from "./open-sides.js";
import { checkOptions, type RunOptions } from "./run-options.js";

const LAYOUT = layoutFor(SPARK_LINES[SPARK_LINES.length - 1]);

/** The whole input is the first partition of a job. */
const IDENTITY = {
  partitionId: 0,
  stageId: 0,
  attemptNumber: 0,
  taskAttemptId: 0,
  cpus: 1,
  resources: {},
  localProperties: {},
};

export function runFunction(file: string, name: string, options: RunOptions): Promise<never> {
  const worker = new LocalWorker(options);
  return worker.exitAfter(async () => {
    // The module's top level and the file's timestamps are in this zone too.
    useTimeZone(options.timeZone);
    worker.awaitDebugger();
    const module = await loadModule(file, options);
    const fn = module.exported(name);
    const { kind } = fn.definition;
    checkOptions(name, fn.definition, options);

    const preamble = { identity: IDENTITY, filesFolder: linkFiles(options.files ?? []) };
    const input = new FileInput(kind, await openSides(fn, options));
    const plan = {
      evalType: LAYOUT.evalTypes[kind],
      settings: { "spark.sql.session.timeZone": options.timeZone },
      calls: [{ arguments: input.offsets.map((offset) => ({ offset })), commands: [fn.command()] }],
    };
    const { watcher } = module;
    for (const path of [options.input, options.right, ...(options.files ?? [])]) {
      if (path !== undefined) watcher.excused.add(resolve(path));
    }
    const onFile = (_name: string, path: string): void => void watcher.excused.add(path);
    await worker
      .run(toTask(preamble, plan, LAYOUT), input, input.keys, onFile)
      .catch((error: unknown) => {
        throw input.failure ?? error;
      });
    for (const warning of watcher.warnings()) tell(`Warning: ${warning}`);
  });
}

/** A folder that has each file under its base name, as an executor's would. */
function linkFiles(files: readonly string[]): string {
  if (files.length === 0) return process.cwd();
  if (new Set(files.map((file) => basename(file))).size < files.length) {
    const message =
      "Two of --files have the same base name, which is all that sparkFile() goes by.";
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
  }
  const folder = scratchFolder();
  for (const file of files) {
    checkFile(file);
    symlinkSync(resolve(file), join(folder, basename(file)));
  }
  return folder;
}
