import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { SparkNodeError } from "../errors.js";
import { cacheFolder } from "../modules/packages/cache.js";
import { lineOf, SPARK_LINES, type SparkLine } from "../protocol/spark-lines.js";
import { isSparkHome, locateSpark } from "./spark-home/locate-spark.js";
import { onPath } from "./spark-home/on-path.js";

export const NEWEST_LINE = SPARK_LINES[SPARK_LINES.length - 1];

/** A line, which stands for its newest patch, or one patch of it. */
export type SparkRelease = SparkLine | `${SparkLine}.${number}`;

const STAGING_PREFIX = ".installing-";
const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;
const PIP_OUTPUT_KEPT = 8000;
const OR_SPARK_HOME = "or point SPARK_HOME at a Spark distribution";

/** SPARK_HOME, else the Spark on the PATH, else the newest line, installed on first use. */
export async function findSparkHome(): Promise<string> {
  return locateSpark() ?? (await installSpark(NEWEST_LINE));
}

/** Where `installSpark` puts a release. */
export function cachedSparkHome(release: SparkRelease): string {
  return join(cacheFolder(), "spark", release, "pyspark");
}

/** Installs a release's pyspark package into the cache, unless it is there, and gives its home. */
export async function installSpark(release: SparkRelease): Promise<string> {
  const home = cachedSparkHome(release);
  if (isSparkHome(home)) return home;
  const python = findPythonWithPip();
  const target = dirname(home);
  const cache = dirname(target);
  await mkdir(cache, { recursive: true });
  await removeAbandoned(cache);
  // Only a whole installation gets the final name. Of two at once, the first to finish wins.
  const staging = await mkdtemp(join(cache, STAGING_PREFIX));
  const endProgress = showProgress(`Installing Spark ${release}, once, into ${target}`);
  try {
    const version = release === lineOf(release) ? `${release}.*` : release;
    await pipInstall(python, `pyspark==${version}`, join(staging, release));
    await rename(join(staging, release), target).catch((cause: unknown) => {
      if (isSparkHome(home)) return;
      const message = `${target} exists, but holds no whole Spark. Remove it, and run again.`;
      throw new SparkNodeError("ERR_SPARK_INSTALL", message, { cause });
    });
  } finally {
    endProgress();
    await rm(staging, { recursive: true, force: true });
  }
  return home;
}

export function findPythonWithPip(): string {
  const pythons = ["python3", "python"].flatMap((name) => onPath(name) ?? []);
  const python = pythons.find((file) => spawnSync(file, ["-m", "pip", "--version"]).status === 0);
  if (python) return python;
  const problem = pythons.length
    ? `${pythons[0]} has no pip. Install it (apt install python3-pip, or python3 -m ensurepip)`
    : "Python is not on the PATH. Install Python 3.10 or later with pip (apt install python3-pip)";
  throw new SparkNodeError(
    "ERR_SPARK_INSTALL",
    `No Spark was found, and installing one takes pip, but ${problem}, ${OR_SPARK_HOME}.`,
  );
}

async function pipInstall(python: string, requirement: string, target: string): Promise<void> {
  const flags = ["--no-compile", "--disable-pip-version-check", "--target", target];
  const pip = spawn(python, ["-m", "pip", "install", ...flags, requirement], {
    env: { ...process.env, PIP_ROOT_USER_ACTION: "ignore", PIP_USER: "false" },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  for (const stream of [pip.stdout, pip.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      output = (output + text).slice(-PIP_OUTPUT_KEPT);
    });
  }
  const [code] = (await once(pip, "close")) as [number | null];
  if (code === 0) return;
  throw new SparkNodeError(
    "ERR_SPARK_INSTALL",
    `pip could not install ${requirement}. Mend what it reports, ${OR_SPARK_HOME}.\n${output}`.trim(),
  );
}

/** Prints one line, on which a terminal also counts the seconds. The result ends it. */
function showProgress(text: string): () => void {
  const { stderr } = process;
  stderr.write(stderr.isTTY ? `${text}... ` : `${text}...\n`);
  if (!stderr.isTTY) return () => undefined;
  const start = Date.now();
  let shown = "";
  const timer = setInterval(() => {
    const seconds = `${Math.round((Date.now() - start) / 1000)} s`;
    // A carriage return would not go back to the start of a line that has wrapped.
    stderr.write("\b".repeat(shown.length) + seconds);
    shown = seconds;
  }, 1000);
  return () => {
    clearInterval(timer);
    stderr.write("\n");
  };
}

/** What an interrupted installation left. */
async function removeAbandoned(cache: string): Promise<void> {
  for (const name of await readdir(cache)) {
    if (!name.startsWith(STAGING_PREFIX)) continue;
    const status = await stat(join(cache, name)).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > ABANDONED_AFTER_MS) {
      await rm(join(cache, name), { recursive: true, force: true });
    }
  }
}
