import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { compileJava } from "../../../scripts/compile-java.js";
import { BINDINGS_FOLDER } from "../../../src/archive/archive-format.js";
import { CLASSES_FOLDER } from "../../../src/archive/jar-format.js";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT, sparkHome } from "../../support/spark.js";
import { build, confOptions, EXTENSIONS, JOBS, reports, succeed } from "./support.js";

const cwd = scratchFolder();
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

await t.test(
  "stored and fresh archives work in one job, on a Python with no packages",
  async (t) => {
    const both = (extension) =>
      [
        join(ROOT, `test/fixtures/formats/archived_1.${extension}`),
        build(join(JOBS, "udfs.ts"), join(cwd, `udfs.${extension}`)),
      ].join(",");
    await succeed("python3", ["-m", "venv", "--without-pip", "bare"], { cwd });
    const options = ["--py-files", both("zip"), "--jars", both("jar"), ...confOptions(EXTENSIONS)];
    const stdout = await succeed("spark-submit", [...options, join(JOBS, "archives.py")], {
      cwd,
      env: { PYSPARK_PYTHON: join(cwd, "bare/bin/python") },
    });
    t.strictSame(reports(stdout), { zips: [[2, "BC"]], jars: [[2, "BC"]], partition: [[2]] });
  },
);

await t.test("the Java compiles against this line to the classes that a jar holds", async (t) => {
  const contents = (folder) =>
    filesIn(join(folder, "sparknode")).map((file) => readFileSync(file, "base64"));
  await compileJava(await sparkHome(), filesIn(join(BINDINGS_FOLDER, "java/sparknode")), cwd);
  const isCurrent = contents(cwd).join() === contents(CLASSES_FOLDER).join();
  t.ok(isCurrent, "they are as npm run generate:classes leaves them");
});
