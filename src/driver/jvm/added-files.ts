import { existsSync } from "node:fs";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { WORKER_FILE } from "../../daemon/worker-file.js";
import { SparkNodeError } from "../../errors.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { ISOLATION_SETTING } from "../launch/job-defaults.js";
import { isExecutable } from "../spark-home/on-path.js";
import type { Driver } from "./driver.js";

/** What Spark runs on an executor in place of Python, and the variables that it needs. */
export interface WorkerLaunch {
  readonly executable: string;
  readonly env: readonly (readonly [string, string])[];
}

const URL_SCHEME = /^[a-z][a-z\d+.-]*:\//i;

/** Sends a file, by its path or URL, to every executor. */
export function addFile({ context }: Pick<Driver, "context">, path: string): void {
  if (typeof path !== "string") throw invalidArgument("addFile() takes a path or a URL", path);
  // Spark reads a path as a URL, in which # ? and % are not part of a name.
  if (existsSync(path)) context.call("addFile", pathToFileURL(path).href);
  else if (URL_SCHEME.test(path) || existsSync(path.split("#")[0])) context.call("addFile", path);
  else {
    throw new SparkNodeError(
      "ERR_FILE_NOT_FOUND",
      `addFile() finds no file at "${path}". Give a path from ${process.cwd()}, or a URL.`,
    );
  }
}

/** A cluster's executors fetch added files into their working folder. */
export function shipWorker(driver: Pick<Driver, "context" | "session" | "layout">): WorkerLaunch {
  if (driver.context.call<boolean>("isLocal")) {
    return isExecutable(WORKER_FILE) ? { executable: WORKER_FILE, env: [] } : byBash(WORKER_FILE);
  }
  addFile(driver, WORKER_FILE);
  if (driver.layout.line !== "3.5") shareAddedFiles(driver.session);
  return byBash(`./${basename(WORKER_FILE)}`);
}

/**
 * An executor's folders may be on a noexec mount. Spark gives the executable the arguments
 * `-m MODULE`, and bash reads BASH_ENV, which it expands, before it looks for that script.
 */
function byBash(launcher: string): WorkerLaunch {
  const env = Object.entries({ BASH_ENV: "$SPARK_NODE_LAUNCHER", SPARK_NODE_LAUNCHER: launcher });
  return { executable: "bash", env };
}

/** An isolated session's tasks fetch only its own files. A job has one session, which gets all. */
function shareAddedFiles(session: JavaObject): void {
  if (session.call("conf").call<string>("get", ISOLATION_SETTING).toLowerCase() !== "true") return;
  const bySession = session.call("sparkContext").call("addedFiles");
  bySession.call("put", session.call<string>("sessionUUID"), bySession.call("apply", "default"));
}
