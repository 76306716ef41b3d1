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

// As `ip link set lo up` would, which not every machine has.
const LOOPBACK_THEN_RUN = `
import fcntl, os, socket, struct, sys
SIOCSIFFLAGS, IFF_UP = 0x8914, 1
fcntl.ioctl(socket.socket(), SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", IFF_UP))
socket.sethostname("localhost")
os.execvp(sys.argv[1], sys.argv[1:])`;

/** A program and its arguments, for a command whose whole network is a loopback of its own. */
export function withOwnNetwork(program, args): [string, string[]] {
  const python = ["python3", "-c", LOOPBACK_THEN_RUN];
  return ["unshare", ["--map-root-user", "--net", "--uts", ...python, program, ...args]];
}

/** NODE_OPTIONS that print on stdout, as monitoring agents do. */
export function agentOptions() {
  const file = join(scratchFolder(), "banner.cjs");
  writeFileSync(file, 'console.log("an agent speaks")');
  return `--require=${file}`;
}
