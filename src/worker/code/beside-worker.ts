import { dirname, resolve } from "node:path";
import { executorFiles } from "../../functions/executor-files.js";
import { LAUNCHER_FOLDER_VARIABLE } from "../daemon-messages.js";

const WORKER_FOLDER = resolve(dirname(process.argv[1] ?? "."));

/** The executor's path for one of an archive's files, which lie beside the worker's own. */
export function besideWorker(name: string): string {
  return resolve(process.env[LAUNCHER_FOLDER_VARIABLE] ?? WORKER_FOLDER, name);
}

export function findBesideWorker(name: string): string | undefined {
  return executorFiles().find(besideWorker(name));
}
