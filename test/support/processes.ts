import { readdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

function readProcess(pid) {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const [state, parent] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const command = readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ").trim();
    return { pid: Number(pid), parent: Number(parent), state, command };
  } catch {
    return undefined;
  }
}

function allProcesses() {
  return readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map(readProcess)
    .filter(Boolean);
}

/** Every process under `root`, zombies included. */
export function descendants(root = process.pid, all = allProcesses()) {
  return all
    .filter(({ parent }) => parent === root)
    .flatMap((child) => [child, ...descendants(child.pid, all)]);
}

/** The JVM that this process started, and all that is under it. */
export function sparkProcesses() {
  const jvm = descendants().find(({ command }) => /^\S*java .*SparkSubmit/.test(command));
  return [jvm, ...descendants(jvm.pid)];
}

export function workersUnder(root = process.pid) {
  return descendants(root).filter(({ command }) => command.endsWith(".cjs --worker"));
}

/** Processes, wherever they now are in the tree, that inherited this variable. */
export function processesWithVariable(name, value) {
  return allProcesses().filter(({ pid }) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, "utf8").split("\0").includes(`${name}=${value}`);
    } catch {
      return false;
    }
  });
}

/** A zombie still counts, unless it is left to a process 1 that is none of ours. */
export function exists(pid) {
  const found = readProcess(pid);
  return found !== undefined && !(found.state === "Z" && found.parent === 1);
}

/** Waits for `probe` to give something truthy, and gives that. The limit only stops a hang. */
export async function eventually(probe, what, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(25)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`Still waiting after ${seconds} s for ${what}.`);
}
