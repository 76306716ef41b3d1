import { join } from "node:path";
import { npmInstall } from "./npm-install.js";

export const NODE_MAJORS = [20, 22, 24, 26];

/** The path of a `node` of this major version: this one, or npm's package of it, cached. */
export async function nodeBinary(major) {
  if (process.version.startsWith(`v${major}.`)) return process.execPath;
  return join(await npmInstall(`node-${major}`, [`node@${major}`]), "node_modules/node/bin/node");
}
