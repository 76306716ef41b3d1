import { writeSync } from "node:fs";
import { errorText } from "../errors.js";
import { WORKER_ARGUMENT } from "../worker/daemon-messages.js";

// The entry of the worker file. Each role loads only its own half.
async function main(): Promise<void> {
  if (process.argv[2] === WORKER_ARGUMENT) await (await import("../worker/main.js")).runWorker();
  else await (await import("./launched-daemon.js")).runLaunchedDaemon();
}

main().then(
  () => process.exit(0),
  (error: unknown) => {
    // When a daemon ends without giving its port, Spark puts its stderr in the task's error.
    writeSync(2, `${errorText(error)}\n`);
    process.exit(1);
  },
);
