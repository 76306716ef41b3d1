import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a program to its end. `options` are spawn's, and `input` for its stdin. */
export async function run(command, args, { input = "", ...options } = {}) {
  const child = spawn(command, args, { cwd: ROOT, timeout: 300_000, ...options });
  const [stdout, stderr] = [[], []];
  child.stdout.on("data", (chunk) => stdout.push(chunk));
  child.stderr.on("data", (chunk) => stderr.push(chunk));
  child.stdin.on("error", () => {}).end(input);
  const [code, signal] = await once(child, "close");
  const text = (chunks) => Buffer.concat(chunks).toString();
  return { code, signal, stdout: text(stdout), stderr: text(stderr) };
}
