import { readlinkSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const POLL_MS = 20;

/**
 * Does `work` while no other worker does. A lock is a link to its holder's pid. That of a killed
 * worker is never removed, since two might both do so: the next number takes its place.
 */
export async function withLock(folder: string, work: () => Promise<void>): Promise<void> {
  let number = 0;
  const lock = (): string => join(folder, `lock-${number}`);
  while (!take(lock())) {
    const holder = holderOf(lock());
    // The holder may have let go just before it ended.
    if (holder !== undefined && !isAlive(holder) && holderOf(lock()) === holder) number++;
    else await setTimeout(POLL_MS);
  }
  try {
    await work();
  } finally {
    rmSync(lock(), { force: true });
  }
}

function take(lock: string): boolean {
  try {
    symlinkSync(String(process.pid), lock);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

function holderOf(lock: string): number | undefined {
  try {
    return Number(readlinkSync(lock));
  } catch {
    return undefined;
  }
}

function isAlive(pid: number): boolean {
  try {
    // A worker takes one lock at a time, so its own pid is that of an earlier process.
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
