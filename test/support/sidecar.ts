import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { descendants, eventually } from "./processes.js";
import { ROOT } from "./run.js";

export const CLI = join(ROOT, "bin/spark-node");

/**
 * Starts `spark-node serve`. With `hide`, it is process 1 of a PID namespace of its own, as in a
 * container, and that folder looks empty to it.
 */
export async function startSidecar(dir, { args = [], hide = undefined } = {}) {
  const serve = [process.execPath, CLI, "serve", "--dir", dir, "--http-port", "0", ...args];
  const asRoot = process.getuid() === 0 ? [] : ["--map-root-user"];
  const unshare = ["unshare", ...asRoot, "--pid", "--fork", "--mount-proc", "--kill-child"];
  const covered = ["sh", "-c", 'mount -t tmpfs none "$0" && exec "$@"', hide];
  const [command, ...rest] = hide ? [...unshare, ...covered, ...serve] : serve;
  const sidecar = await watchSidecar(
    spawn(command, rest, { stdio: ["ignore", "inherit", "pipe"] }),
  );
  return hide ? { ...sidecar, pid: descendants(sidecar.pid)[0].pid } : sidecar;
}

/** Gives the exit code, or the signal that ended it. */
export function stopSidecar(sidecar, signal = "SIGTERM") {
  process.kill(sidecar.pid, signal);
  return sidecar.exited();
}

/** Waits until a process that runs a sidecar is serving. */
export async function watchSidecar(child) {
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const ended = once(child, "exit").then(([code, signal]) => code ?? signal);
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  void ended.then(() => process.off("exit", kill));
  // A test that fails before it stops the sidecar must still end.
  child.unref();
  child.stderr.unref();
  const exited = () => (child.ref(), ended);

  const [, port] = await eventually(() => {
    if (child.exitCode !== null) throw new Error(`The sidecar ended: ${log}`);
    return /"httpPort":(\d+)/.exec(log);
  }, "the sidecar");
  const get = (path) => fetch(`http://127.0.0.1:${port}${path}`);
  const metric = async (name) => {
    const lines = (await (await get("/metrics")).text()).split("\n");
    return Number(lines.find((line) => line.startsWith(`spark_node_${name} `))?.split(" ")[1] ?? 0);
  };
  return { pid: child.pid, exited, get, metric, log: () => log };
}
