import { zipSync } from "fflate";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileJava } from "../../../scripts/compile-java.js";
import { sparkHome } from "../../support/spark.js";
import { build, confOptions, EXAMPLES, EXTENSIONS, succeed } from "./support.js";

export async function testJava(t, { cwd, jar }) {
  await compileJava(await sparkHome(), [join(EXAMPLES, "Job.java")], cwd);
  const application = zipSync({ "Job.class": readFileSync(join(cwd, "Job.class")) });
  writeFileSync(join(cwd, "job.jar"), application);
  const submit = (...jars) => {
    const options = ["--class", "Job", "--jars", jars.join(), ...confOptions(EXTENSIONS)];
    return succeed("spark-submit", [...options, "job.jar"], { cwd });
  };

  const copy = join(cwd, "copy.jar");
  copyFileSync(jar, copy);
  const stdout = await submit(jar, copy);
  t.match(stdout, /greet\(name\).*hello Michael.*hello Andy.*longest\(name\).*\| +Michael\|/s);

  const rival = build(join(EXAMPLES, "udfs.ts"), join(cwd, "rival.jar"));
  await t.rejects(submit(jar, rival), { message: /Two spark-node jars export greet.*rival\.jar/ });
}
