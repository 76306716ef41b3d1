import { zipSync } from "fflate";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileJava } from "../../../scripts/compile-java.js";
import { withNoexec } from "../../support/hosts.js";
import { sparkHome } from "../../support/spark.js";
import { build, confOptions, EXAMPLES, EXTENSIONS, JOBS, succeed } from "./support.js";

const FILES = ["note.txt", "box/inner.txt", "late.txt"];

/** Writes job.jar and the files that its class Isolated reads, and gives the archive among them. */
export async function prepareJavaJob(cwd) {
  const sources = [join(EXAMPLES, "Job.java"), join(JOBS, "Isolated.java")];
  await compileJava(await sparkHome(), sources, cwd);
  const classes = ["Job.class", "Isolated.class"].map((it) => [it, readFileSync(join(cwd, it))]);
  writeFileSync(join(cwd, "job.jar"), zipSync(Object.fromEntries(classes)));
  for (const name of ["note.txt", "late.txt", "own.txt"]) writeFileSync(join(cwd, name), name);
  writeFileSync(join(cwd, "box.zip"), zipSync({ "inner.txt": Buffer.from("box/inner.txt") }));
  return `${join(cwd, "box.zip")}#box`;
}

export function checkJavaJob(t, stdout) {
  t.strictSame(stdout.match(/(?<=^READ ).*/gm), [...FILES, ...FILES, "own.txt"]);
  t.match(stdout, /greet\(name\).*hello Michael.*hello Andy.*longest\(name\).*\| +Michael\|/s);
}

/** In local mode, with Spark's own folder mounted noexec. */
export async function testJava(t, { cwd, jar }) {
  const files = ["--files", "note.txt", "--archives", await prepareJavaJob(cwd)];
  const local = join(cwd, "noexec");
  const conf = confOptions({ ...EXTENSIONS, "spark.local.dir": local });
  const submit = (...jars) => {
    const options = ["--class", "Isolated", "--jars", jars.join(), ...files, ...conf];
    return succeed(...withNoexec(local, "spark-submit", [...options, "job.jar"]), { cwd });
  };

  const copy = join(cwd, "copy.jar");
  copyFileSync(jar, copy);
  checkJavaJob(t, await submit(jar, copy));

  const rival = build(join(EXAMPLES, "udfs.ts"), join(cwd, "rival.jar"));
  await t.rejects(submit(jar, rival), { message: /Two spark-node jars export greet.*rival\.jar/ });
}
