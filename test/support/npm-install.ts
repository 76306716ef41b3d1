import { createHash } from "node:crypto";
import { mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { cachedSparkHome, NEWEST_LINE } from "../../src/driver/install-spark.js";
import { run } from "./run.js";

const MAKE_ONCE = `
  folder=$1; shift
  [ -e "$folder/ready" ] && exit
  rm -rf "$folder" && mkdir "$folder" && cd "$folder" && "$@" && touch "$folder/ready"`;

/** A folder beside the cached Sparks, in which `script` has run once. `key` tells it from others. */
export async function cachedFolder(name, key, script) {
  const hash = createHash("sha256").update(key).update(script).digest("hex").slice(0, 12);
  const folder = resolve(cachedSparkHome(NEWEST_LINE), "../../../npm", `${name}-${hash}`);
  mkdirSync(dirname(folder), { recursive: true });
  const command = ["sh", "-c", MAKE_ONCE, "sh", folder, "sh", "-c", script];
  const { code, stderr } = await run("flock", [`${folder}.lock`, ...command], { timeout: 900_000 });
  if (code !== 0) throw new Error(`Could not make ${folder}:\n${stderr}`);
  return folder;
}

export const NPM_FLAGS = "--prefer-offline --no-audit --no-fund --loglevel=error";

/** A project that has these packages installed. */
export function npmInstall(name, specifiers) {
  return cachedFolder(name, "", `npm install --prefix . ${NPM_FLAGS} ${specifiers.join(" ")}`);
}
