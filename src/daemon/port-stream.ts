import { fstatSync, openSync, statSync, type Stats } from "node:fs";
import { SparkNodeError } from "../errors.js";

/** Where bin/spark-node-worker moves the stdout that Spark gave it, and its own pid. */
const PORT_FD = 7;
const LAUNCHER_PID_VARIABLE = "SPARK_NODE_LAUNCHER_PID";

/** The descriptor from which Spark reads the daemon's port. */
export function portStream(env: NodeJS.ProcessEnv): number {
  const launcher = env[LAUNCHER_PID_VARIABLE];
  if (launcher === undefined) return process.stdout.fd;
  const own = attempt(() => fstatSync(PORT_FD));
  if (launcher === String(process.pid) && own && !own.isFile()) return PORT_FD;

  // Node is a wrapper's child. If the wrapper kept the descriptor from it, the wrapper has it still.
  const path = `/proc/${launcher}/fd/${PORT_FD}`;
  const launchers = attempt(() => statSync(path));
  const isInherited = process.platform === "linux" ? isSame(own, launchers) : own?.isFIFO();
  const fd = isInherited ? PORT_FD : launchers?.isFIFO() && attempt(() => openSync(path, "w"));
  if (fd) return fd;
  throw new SparkNodeError(
    "ERR_INVALID_SETTING",
    `The program that starts Node on this executor did not pass on descriptor ${PORT_FD}, on which ` +
      "Spark waits for the daemon's port. Have it exec Node, or set spark.node.executable to " +
      `Node itself, ${process.execPath}.`,
  );
}

function isSame(a: Stats | undefined, b: Stats | undefined): boolean {
  return a !== undefined && a.dev === b?.dev && a.ino === b.ino;
}

function attempt<T>(call: () => T): T | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}
