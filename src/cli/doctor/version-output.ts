import { spawnSync } from "node:child_process";

const TIMEOUT_MS = 30_000;

/** What a program prints when asked for its version, on either stream, or why it cannot run. */
export function versionOutput(program: string, flag: string): string {
  const { stdout, stderr, error } = spawnSync(program, [flag], {
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  return error?.message ?? `${stdout}${stderr}`.trim();
}
