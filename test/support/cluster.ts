import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { QUICK_JVM, sparkEnv } from "./spark.js";

const WORKERS = 2;
const DEPLOY = "org.apache.spark.deploy";
const LOOPBACK = ["--host", "127.0.0.1", "--port", "0", "--webui-port", "0"];
/** Covers each folder before `--` with an empty one, then runs what follows. */
export const HIDE_THEN_RUN = `
  while [ "$1" != -- ]; do mount -t tmpfs none "$1" || exit; shift; done
  shift; exec "$@"`;

/**
 * Starts a server, and resolves once its output matches `ready`. `stop` ends it and its children.
 */
export async function startServer(command, args, { ready, ...options }) {
  const child = spawn(command, args, { ...options, stdio: "pipe", detached: true });
  const exited = once(child, "exit");
  const kill = (signal) => {
    try {
      process.kill(-child.pid, signal);
    } catch {
      // The whole group has already gone.
    }
  };
  process.once("exit", () => kill("SIGKILL"));
  let output = "";
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    const read = (chunk) => {
      const found = ready.exec((output += chunk));
      if (found) resolve(found);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    exited.then(() => reject(new Error(`${args.join(" ")} ended early:\n${output}`)), reject);
  });
  const stop = async () => {
    kill("SIGTERM");
    await exited;
  };
  return { pid: child.pid, match, stop };
}

/**
 * A standalone master and two one-core workers on loopback, which keep their files in `folder`.
 * The workers and their executors find the `hidden` folders empty, and no `node` on their PATH.
 */
export async function startCluster(folder, hidden) {
  const env = { ...(await sparkEnv()), SPARK_DAEMON_JAVA_OPTS: QUICK_JVM };
  const sparkClass = join(env.SPARK_HOME, "bin", "spark-class");
  const master = await startServer(sparkClass, [`${DEPLOY}.master.Master`, ...LOOPBACK], {
    env: { ...env, SPARK_MASTER_OPTS: "-Dspark.master.rest.enabled=false" },
    cwd: folder,
    ready: /Starting Spark master at (spark:\S+)\n/,
  });
  const url = master.match[1];
  const PATH = pathWithoutNode(join(folder, "bin"));
  const startWorker = (_, index) => {
    const home = join(folder, `worker-${index}`);
    mkdirSync(home);
    const worker = [
      ...[sparkClass, `${DEPLOY}.worker.Worker`, ...LOOPBACK],
      ...["--cores", "1", "--memory", "1g", "--work-dir", join(home, "work"), url],
    ];
    const hide = ["--map-root-user", "--mount", "sh", "-c", HIDE_THEN_RUN, "sh", ...hidden];
    return startServer("unshare", [...hide, "--", ...worker], {
      env: { ...env, PATH, SPARK_LOCAL_DIRS: join(home, "local") },
      cwd: home,
      ready: /Successfully registered with master/,
    });
  };
  const workers = await Promise.all(Array.from({ length: WORKERS }, startWorker));
  return {
    /** Settings for a job that starts only once it has an executor on each worker. */
    conf: {
      "spark.master": url,
      "spark.cores.max": String(WORKERS),
      "spark.scheduler.minRegisteredResourcesRatio": "1",
      "spark.scheduler.maxRegisteredResourcesWaitingTime": "120s",
      "spark.executor.extraJavaOptions": QUICK_JVM,
      "spark.task.maxFailures": "1",
    },
    stop: () => Promise.all([...workers, master].map((server) => server.stop())),
  };
}

/** Fills `bin` with a link to every program on the PATH but Node. */
export function pathWithoutNode(bin) {
  mkdirSync(bin);
  const linked = new Set(["node", "nodejs"]);
  for (const folder of process.env.PATH.split(delimiter).filter(existsSync)) {
    for (const name of readdirSync(folder)) {
      if (!linked.has(name)) symlinkSync(join(folder, name), join(bin, name));
      linked.add(name);
    }
  }
  return bin;
}
