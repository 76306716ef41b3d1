import { join } from "node:path";
import { findJava } from "../../../src/driver/spark-home/find-java.js";
import { QUICK_JVM, sparkHome } from "../../support/spark.js";
import { build, EXTENSIONS, JOBS, succeed } from "./support.js";

/** spark-submit's last arguments, for a PySpark job with a .zip and a Scala job with a .jar. */
export async function prepareArchiveJobs(cwd) {
  const [zip, jar] = ["udfs.zip", "udfs.jar"].map((it) =>
    build(join(JOBS, "udfs.ts"), join(cwd, it)),
  );
  const scalaJar = join(cwd, "scala.jar");
  const scalac = ["-cp", join(await sparkHome(), "jars/*"), "scala.tools.nsc.Main", "-usejavacp"];
  const source = join(JOBS, "ScalaJob.scala");
  await succeed(findJava(), [...QUICK_JVM.split(" "), ...scalac, "-d", scalaJar, source], { cwd });
  const python = await succeed("python3", ["-c", "import sys; print(sys.executable)"], { cwd });
  const extensions = Object.entries(EXTENSIONS).flatMap((it) => ["--conf", it.join("=")]);
  const pyspark = ["--conf", `spark.pyspark.python=${python.trim()}`, "--py-files", zip];
  return {
    "PySpark with a .zip": [...pyspark, join(JOBS, "where.py"), source],
    "Scala with a .jar": [...extensions, "--jars", jar, "--class", "ScalaJob", scalaJar, source],
  };
}

/** Gives what the function saw around it. */
export function checkArchiveJob(t, stdout) {
  t.match(stdout, /hello Michael.*hello Andy.*\| +Michael\|/s);
  return JSON.parse(/^\{"seesDriver".*$/m.exec(stdout)[0]);
}
