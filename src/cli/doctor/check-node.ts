import { existsSync } from "node:fs";
import { WORKER_FILE } from "../../daemon/worker-file.js";
import { onPath } from "../../driver/spark-home/on-path.js";
import { SparkNodeError } from "../../errors.js";
import { versionOutput } from "./version-output.js";

/** Checks the `node` that an executor on this machine would start, and the file that it runs. */
export function checkNode(): string {
  const node = onPath("node");
  const version = node && versionOutput(node, "--version");
  const [major, minor] =
    /^v(\d+)\.(\d+)/
      .exec(version ?? "")
      ?.slice(1)
      .map(Number) ?? [];
  if (!(major > 20 || (major === 20 && minor >= 19))) {
    throw new SparkNodeError(
      "ERR_NODE_NOT_FOUND",
      `${node ? `${node} is ${version}` : "There is no node on the PATH"}. Install Node 20.19 or ` +
        "newer and put it first on the PATH, or set spark.node.executable to its path.",
    );
  }
  if (!existsSync(WORKER_FILE)) {
    throw new SparkNodeError(
      "ERR_FILE_NOT_FOUND",
      `The worker, ${WORKER_FILE}, is missing. Install spark-node again.`,
    );
  }
  return `${version} at ${node}`;
}
