import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { findJava } from "../src/driver/spark-home/find-java.js";

/** Compiles Java against a Spark's jars with the Janino among them, so a JRE is enough. */
export async function compileJava(
  sparkHome: string,
  sources: readonly string[],
  outputFolder: string,
): Promise<void> {
  const jars = join(sparkHome, "jars");
  await promisify(execFile)(findJava(), [
    ...["-XX:TieredStopAtLevel=1", "-cp", join(jars, "*")],
    "org.codehaus.commons.compiler.samples.CompilerDemo",
    ...["-extdirs", jars, "-d", outputFolder, ...sources],
  ]);
}
