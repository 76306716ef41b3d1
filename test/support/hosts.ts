// What real hosts put in a worker's way.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./scratch.js";

const MOUNT_THEN_RUN = 'mount -t tmpfs -o noexec none "$0" && exec "$@"';

/** A program and its arguments, for a command that finds `folder` empty and mounted noexec. */
export function withNoexec(folder, program, args): [string, string[]] {
  mkdirSync(folder, { recursive: true });
  const mount = ["--map-root-user", "--mount", "sh", "-c", MOUNT_THEN_RUN, folder];
  return ["unshare", [...mount, program, ...args]];
}

/** NODE_OPTIONS that print on stdout, as monitoring agents do. */
export function agentOptions() {
  const file = join(scratchFolder(), "banner.cjs");
  writeFileSync(file, 'console.log("an agent speaks")');
  return `--require=${file}`;
}
