import { readdirSync } from "node:fs";
import { join } from "node:path";
import { cachedSparkHome, findPythonWithPip, NEWEST_LINE } from "../../driver/install-spark.js";
import { isSparkHome, locateSpark } from "../../driver/spark-home/locate-spark.js";
import { SparkNodeError } from "../../errors.js";
import { layoutFor } from "../../protocol/spark-lines.js";

interface InstalledSpark {
  readonly home: string;
  readonly version: string;
}

/** The Spark that a job would use, unless the job would have to install it first. */
export function findInstalledSpark(): InstalledSpark | undefined {
  const home = locateSpark() ?? cachedSparkHome(NEWEST_LINE);
  if (!isSparkHome(home)) return undefined;
  for (const jar of readdirSync(join(home, "jars"))) {
    const version = /^spark-core_[\d.]+-(.+)\.jar$/.exec(jar)?.[1];
    if (version) return { home, version };
  }
  throw new SparkNodeError(
    "ERR_SPARK_NOT_FOUND",
    `${home} has no spark-core jar. Install Spark again, or point SPARK_HOME at a whole one.`,
  );
}

export function checkSpark(spark: InstalledSpark | undefined): string {
  if (spark) {
    layoutFor(spark.version);
    return `${spark.version} at ${spark.home}`;
  }
  return `none yet; the first job installs ${NEWEST_LINE} with the pip of ${findPythonWithPip()}`;
}
