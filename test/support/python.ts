import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cachedSparkHome, NEWEST_LINE } from "../../src/driver/install-spark.js";
import { ROOT, run } from "./run.js";

const REQUIREMENTS = join(ROOT, "test/support/requirements.txt");
const MAKE_ONCE = `
  [ -e "$1/ready" ] && exit
  python3 -m venv --clear "$1" &&
    "$1/bin/python" -m pip install --quiet --disable-pip-version-check -r "$2" &&
    touch "$1/ready"`;

/** A Python with pandas, pyarrow and the Connect client's needs, kept beside the cached Sparks. */
export async function python(): Promise<string> {
  const hash = createHash("sha256").update(readFileSync(REQUIREMENTS)).digest("hex").slice(0, 12);
  const venv = resolve(cachedSparkHome(NEWEST_LINE), "../../../python", hash);
  mkdirSync(dirname(venv), { recursive: true });
  const command = ["sh", "-c", MAKE_ONCE, "sh", venv, REQUIREMENTS];
  const { code, stderr } = await run("flock", [`${venv}.lock`, ...command]);
  if (code !== 0) throw new Error(`Could not make ${venv}:\n${stderr}`);
  return join(venv, "bin", "python");
}
