import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { onPath } from "./on-path.js";

/** The user's own Spark, from SPARK_HOME or else the PATH. Installs nothing. */
export function locateSpark(): string | undefined {
  const named = process.env.SPARK_HOME;
  if (named) {
    if (isSparkHome(named)) return resolve(named);
    throw new SparkNodeError(
      "ERR_SPARK_NOT_FOUND",
      `SPARK_HOME is ${named}, which lacks bin/spark-submit or jars/. Point it at a Spark ` +
        "distribution or a pyspark package, or unset it to have Spark installed.",
    );
  }
  const submit = onPath("spark-submit");
  if (!submit) return undefined;
  const home = homesNear(realpathSync(submit)).find(isSparkHome) ?? askPyspark();
  if (home && isSparkHome(home)) return home;
  throw new SparkNodeError(
    "ERR_SPARK_NOT_FOUND",
    `${submit} is on the PATH, but Spark's jars are not beside it. Set SPARK_HOME to the folder ` +
      "that holds bin/ and jars/.",
  );
}

export function isSparkHome(folder: string): boolean {
  return existsSync(join(folder, "bin", "spark-submit")) && existsSync(join(folder, "jars"));
}

/** As laid out by a distribution, Homebrew, `pip --target` and a Python environment. */
function homesNear(submit: string): string[] {
  const prefix = dirname(dirname(submit));
  const lib = join(prefix, "lib");
  const pythons = existsSync(lib) ? readdirSync(lib).filter((name) => /^python/.test(name)) : [];
  return [
    prefix,
    join(prefix, "libexec"),
    join(prefix, "pyspark"),
    ...pythons.flatMap((python) =>
      ["site-packages", "dist-packages"].map((folder) => join(lib, python, folder, "pyspark")),
    ),
  ];
}

/** Behind a shim such as pyenv's, only pyspark's own script knows. */
function askPyspark(): string | undefined {
  const { status, stdout } = spawnSync("find_spark_home.py", { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}
