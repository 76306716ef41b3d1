import type { HostJvm } from "../../archive/job/job-format.js";

// tsx may load this file twice. A variable would hand the secret to the job's own children.
const KEY = Symbol.for("spark-node.hostJvm");
const registry = globalThis as Record<symbol, HostJvm | undefined>;

export function setHostJvm(host: HostJvm): void {
  Object.defineProperty(registry, KEY, { value: host });
}

/** The JVM that has started this job from its jar, and that all of its sessions must use. */
export function hostJvm(): HostJvm | undefined {
  return registry[KEY];
}
