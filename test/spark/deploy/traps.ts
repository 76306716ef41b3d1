import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { agentOptions, withNoexec } from "../../support/hosts.js";
import { isAtLeast } from "../../support/spark.js";
import { build, confOptions, EXTENSIONS, JOBS, reports, succeed } from "./support.js";

/** A PySpark job whose local folder is mounted noexec, and whose Node prints a banner. */
export async function testTraps(t, { cwd, zip, jar }) {
  const more = (name) => build(join(JOBS, "trapped.ts"), join(cwd, name));
  const local = join(cwd, "noexec");
  writeFileSync(join(cwd, "x#y.txt"), "by URL");
  const options = [
    ...["--files", pathToFileURL(join(cwd, "x#y.txt")).href],
    ...["--py-files", [zip, more("trapped.zip")].join()],
    ...["--jars", [jar, more("trapped.jar")].join()],
    ...confOptions({ ...EXTENSIONS, "spark.local.dir": local }),
  ];
  const command = withNoexec(local, "spark-submit", [...options, join(JOBS, "traps.py")]);
  const found = reports(await succeed(...command, { cwd, env: { NODE_OPTIONS: agentOptions() } }));

  t.strictSame(found.runs, [["by URL"]]);
  for (const way of ["zip", "jar"]) {
    t.match(found[way], isAtLeast("4.0") ? [[true]] : /collate/, `a collation from a ${way}`);
  }
  t.match(found.fail, /ERR_UNREPRESENTABLE_VALUE.*spark\.node\.invalidUtf8/);
  t.strictSame(found.replace, [["hello \ufffd", "hello \ufffd"]]);
  t.strictSame(found.cogroup, [[[2, 2]]]);
}
