import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import type { Executor } from "./executor.js";
import { portStream } from "./port-stream.js";

/** The executor that launched this process. */
export function parentExecutor(): Executor {
  const { env, pid, stdin, stderr } = process;
  let stdout: number | undefined;
  // Each worker's output is piped here, and the executor may stop reading it.
  stderr.setMaxListeners(0).on("error", () => undefined);
  return {
    env,
    pid,
    stdin,
    stdout: { write: (bytes) => writeFileSync((stdout ??= portStream(env)), bytes) },
    stderr,
    // The executor holds our stdin open for as long as it lives.
    gone: new Promise((resolve) => {
      stdin.on("end", resolve).on("error", resolve);
      for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => resolve());
    }),
    workplace: {
      program: process.argv[1],
      env,
      scratchFolder: env.SPARK_LOCAL_DIRS?.split(",")[0] || tmpdir(),
      asksForFiles: false,
    },
    socketFolder: env.PYTHON_WORKER_FACTORY_SOCK_DIR ?? tmpdir(),
    adopt(worker) {
      worker.output.pipe(stderr, { end: false });
      return Promise.resolve(worker.pid ?? -1);
    },
    mayLeave: () => true,
  };
}
