import { findJava } from "../../driver/spark-home/find-java.js";
import { SparkNodeError } from "../../errors.js";
import { versionOutput } from "./version-output.js";

/** `sparkVersion` is undefined where the newest Spark is yet to be installed. */
export function checkJava(sparkVersion: string | undefined): string {
  const java = findJava();
  const output = versionOutput(java, "-version");
  // Java 8 calls itself 1.8.
  const [, version, major] = /version "((?:1\.)?(\d+)[^"]*)"/.exec(output) ?? [];
  const [oldest, newest] = javaRange(sparkVersion);
  if (Number(major) >= oldest && Number(major) <= newest) return `${version} at ${java}`;
  const problem = version
    ? `is Java ${version}, and this Spark runs on ${oldest} to ${newest}`
    : `does not give its version, but "${output.split("\n")[0]}"`;
  throw new SparkNodeError(
    "ERR_JAVA_NOT_FOUND",
    `${java} ${problem}. Install Java 17, and point JAVA_HOME at it.`,
  );
}

function javaRange(sparkVersion = ""): [oldest: number, newest: number] {
  if (sparkVersion.startsWith("3.")) return [8, 17];
  return /^4\.[01]\./.test(sparkVersion) ? [17, 21] : [17, 25];
}
