import { join } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { isExecutable, onPath } from "./on-path.js";

const REMEDY =
  "Install Java 17 or 21 (apt install openjdk-17-jre-headless, or brew install openjdk@17), and " +
  "put it on the PATH or point JAVA_HOME at it.";

/** The `java` that Spark's scripts will run. */
export function findJava(): string {
  const home = process.env.JAVA_HOME;
  const java = home ? join(home, "bin", "java") : onPath("java");
  if (java && isExecutable(java)) return java;
  const problem = home ? `JAVA_HOME is ${home}, which has no bin/java` : "none is on the PATH";
  throw new SparkNodeError("ERR_JAVA_NOT_FOUND", `Spark needs Java, and ${problem}. ${REMEDY}`);
}
