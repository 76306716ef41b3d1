import { writeSync } from "node:fs";
import { errorText, SparkNodeError } from "../errors.js";
import { WORKER_ARGUMENT } from "../worker/daemon-messages.js";

// The entry of the worker file. Each role loads only its own half.
async function main(): Promise<void> {
  checkNodeVersion();
  if (process.argv[2] === WORKER_ARGUMENT) await (await import("../worker/main.js")).runWorker();
  else await (await import("./launched-daemon.js")).runLaunchedDaemon();
}

function checkNodeVersion(): void {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if ((major > 20 || (major === 20 && minor >= 19)) && "getBuiltinModule" in process) return;
  throw new SparkNodeError(
    "ERR_NODE_VERSION",
    `This executor's Node is ${process.version}, at ${process.execPath}. Install Node 20.19, ` +
      "22.12 or newer, and set spark.node.executable if it is not the one on the PATH.",
  );
}

main().then(
  () => process.exit(0),
  (error: unknown) => {
    // When a daemon ends without giving its port, Spark puts its stderr in the task's error.
    writeSync(2, `${errorText(error)}\n`);
    process.exit(1);
  },
);
