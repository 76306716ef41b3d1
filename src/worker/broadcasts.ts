import { SparkNodeError } from "../errors.js";
import { Broadcast } from "../functions/broadcast.js";
import { decodeBundle, hasProject } from "../protocol/bundle-format.js";
import { evaluateBundle, evaluateIn, type LoadedBundle } from "./code/load-bundle.js";

interface Held {
  readonly bytes: Buffer;
  /** For one with packages, which cannot be loaded at the moment when its value is read. */
  loaded?: LoadedBundle;
  isFunction?: boolean;
  decoded?: { readonly value: unknown };
}

/** The broadcasts that Spark believes this worker has, by id. */
const held = new Map<string, Held>();

export function addBroadcast(id: string, bytes: Buffer): void {
  held.set(id, { bytes });
}

export function removeBroadcast(id: string): void {
  held.delete(id);
}

export function heldBroadcasts(): [id: string, bytes: Buffer][] {
  return Array.from(held, ([id, { bytes }]) => [id, bytes]);
}

/** The bundle of a function that was too large for its command. */
export function broadcastBytes(id: string): Buffer {
  return Object.assign(find(id), { isFunction: true }).bytes;
}

/** Loads the packages of the values that have some. A function's own bundle is left to it. */
export async function prepareBroadcasts(): Promise<void> {
  for (const [id, entry] of held) {
    if (entry.loaded || entry.isFunction || !hasProject(entry.bytes)) continue;
    const { project, ...bundle } = decodeBundle(entry.bytes);
    if (project) entry.loaded = await evaluateIn(project, bundle, `broadcast-${id}`);
  }
}

export function workerBroadcast(id: string): Broadcast<unknown> {
  const driverOnly = (): never => {
    throw new SparkNodeError(
      "ERR_DRIVER_ONLY",
      "A task can read a broadcast, but only the driver can unpersist or destroy it.",
    );
  };
  return new Broadcast(id, { read: () => read(id), unpersist: driverOnly, destroy: driverOnly });
}

function read(id: string): unknown {
  const entry = find(id);
  entry.decoded ??= {
    value: (
      entry.loaded ?? evaluateBundle(decodeBundle(entry.bytes), `broadcast-${id}`)
    ).instantiate(),
  };
  return entry.decoded.value;
}

function find(id: string): Held {
  const entry = held.get(id);
  if (entry) return entry;
  throw new SparkNodeError(
    "ERR_BROADCAST_MISSING",
    `Broadcast ${id} did not come with this task. A function can use only the broadcasts that ` +
      "it captured when it was applied.",
  );
}
