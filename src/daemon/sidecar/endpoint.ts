import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** How to reach a sidecar. Reading this file is what proves that a client can read its folder. */
export interface Endpoint {
  readonly port: number;
  /** What a client presents. */
  readonly token: string;
  /** What the sidecar answers, so that nothing is told to a stranger on a stale port. */
  readonly proof: string;
}

const ENDPOINT_FILE = "endpoint";
/** The launcher runs this file. Its name is the one thing that all releases must agree on. */
const RELAY_FILE = "relay";
const RELAY_SOURCE = new URL("../../../bin/spark-node-relay", import.meta.url);

export function publishEndpoint(folder: string, { port, token, proof }: Endpoint): void {
  writeWhole(join(folder, RELAY_FILE), readFileSync(RELAY_SOURCE));
  writeWhole(join(folder, ENDPOINT_FILE), `${port} ${token} ${proof}\n`);
}

export function withdrawEndpoint(folder: string): void {
  for (const name of [ENDPOINT_FILE, RELAY_FILE]) rmSync(join(folder, name), { force: true });
}

export function readEndpoint(folder: string): Endpoint {
  const [port, token, proof] = readFileSync(join(folder, ENDPOINT_FILE), "utf8").trim().split(" ");
  return { port: Number(port), token, proof };
}

function writeWhole(path: string, content: string | Buffer): void {
  const draft = `${path}.new`;
  rmSync(draft, { force: true });
  writeFileSync(draft, content, { flag: "wx", mode: 0o600 });
  renameSync(draft, path);
}
