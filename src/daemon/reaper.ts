import { spawn, type ChildProcess } from "node:child_process";

// Each line lists the process groups that are alive. The input ends when the daemon does.
const SCRIPT = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -9 $groups';

/**
 * Kills every worker, and what it started, if the daemon dies without doing so: by SIGKILL, say.
 * A worker stuck in a loop cannot notice that for itself, and a shell costs far less than a thread.
 */
export class Reaper {
  readonly #groups = new Set<number>();
  #shell: ChildProcess | undefined;

  add(processGroup: number): void {
    this.#groups.add(processGroup);
    this.#tell();
  }

  delete(processGroup: number): void {
    this.#groups.delete(processGroup);
    this.#tell();
  }

  /** Resolves when the shell has gone, so that it is never left to init. */
  async close(): Promise<void> {
    const shell = this.#shell;
    if (!shell) return;
    await new Promise((resolve) => shell.once("close", resolve).stdin?.end());
  }

  #tell(): void {
    this.#shell ??= this.#start();
    this.#shell.stdin?.write(`${Array.from(this.#groups, (group) => `-${group}`).join(" ")}\n`);
  }

  #start(): ChildProcess {
    const shell = spawn("/bin/sh", ["-c", SCRIPT, "spark-node-reaper"], {
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
      env: {},
    });
    const forget = (): void => (this.#shell = undefined);
    shell.on("error", forget).on("exit", forget);
    shell.stdin.on("error", () => undefined);
    return shell;
  }
}
