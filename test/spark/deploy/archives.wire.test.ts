import { unzipSync, zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast, ROOT, run, sparkEnv } from "../../support/spark.js";
import { build, confOptions, EXTENSIONS, JOBS, reports, succeed } from "./support.js";

const cwd = scratchFolder();
const stored = (extension, format = 1) =>
  join(ROOT, `test/fixtures/formats/archived_${format}.${extension}`);
const [zip, jar] = ["zip", "jar"].map((it) =>
  build(join(JOBS, "udfs.ts"), join(cwd, `udfs.${it}`)),
);
await succeed("python3", ["-m", "venv", "--without-pip", "bare"], { cwd });

const TRIED = [
  [2000, null, 2],
  [null, "ERR_TIMEOUT", 2],
  [null, "ERR_VALUE_MISMATCH", 1],
];
/** Spark gives a task the worker of its first function, unless our operator chooses. */
const OLD_WORKER = /ERR_FORMAT_VERSION.*bundle format 2/;
const RESULTS = {
  "newer zip first": [["bc", 2]],
  "newer jar first": [["bc", 2]],
  merge: [[3, 2]],
  partition: [[2]],
  nested: [[2, 2]],
  "jar subquery": [[3]],
};

/** Runs archives.py on a Python with no packages. */
async function submit(zips, jars, ...words) {
  const archives = ["--py-files", zips.join(), "--jars", jars.join()];
  const env = {
    ...(await sparkEnv()),
    PYSPARK_PYTHON: join(cwd, "bare/bin/python"),
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const args = [...archives, ...confOptions(EXTENSIONS), join(JOBS, "archives.py"), ...words];
  const { code, stdout, stderr } = await run("spark-submit", args, { cwd, env });
  if (code !== 0) throw new Error(stdout + stderr.slice(-6000));
  const { operators, zips: olderZipFirst, jars: olderJarFirst, ...results } = reports(stdout);
  return {
    operators,
    olderZipFirst,
    olderJarFirst,
    results,
    warnings: stderr.match(/operator cannot run.*/g) ?? [],
  };
}

await t.test("stored and fresh archives work in one job, with the stored jar first", async (t) => {
  const { operators, olderZipFirst, olderJarFirst, results, warnings } = await submit(
    [stored("zip"), stored("zip", 2), zip],
    [stored("jar"), jar, stored("jar", 2)],
    "options",
  );
  t.strictSame(results, { ...RESULTS, "zip options": TRIED, "jar options": TRIED });
  t.strictSame(olderZipFirst, [[2, "BC"]]);
  if (isAtLeast("4.0")) t.strictSame(olderJarFirst, [[2, "BC"]]);
  else t.match(olderJarFirst, OLD_WORKER, "PySpark 3.5 does not look for the newer jar's service");
  t.strictSame(operators, ["NodeEval"], "the fresh .zip brings the operator");
  t.strictSame(warnings, []);
});

await t.test("in spark-sql too, a newer jar serves the stored one that comes first", async (t) => {
  const query = "SELECT archivedCount(word), longest(word) FROM words('a bc')";
  const args = ["--jars", [stored("jar"), jar].join(), ...confOptions(EXTENSIONS), "-e", query];
  t.match(await succeed("spark-sql", args, { cwd }), /^2\tbc$/m);
});

await t.test("where the operator does not link, Spark's own runs, with one warning", async (t) => {
  // As if this Spark lacked a method that only an executor would call, in the middle of a task.
  const entries = unzipSync(readFileSync(jar));
  for (const name of Object.keys(entries).filter((it) => it.endsWith("/ReplyVector.class"))) {
    const text = Buffer.from(entries[name]).toString("latin1");
    entries[name] = Buffer.from(text.replace("createUnsafe", "createVendor"), "latin1");
  }
  const vendors = join(cwd, "vendors.jar");
  writeFileSync(vendors, zipSync(entries));
  const { operators, olderZipFirst, olderJarFirst, results, warnings } = await submit(
    [stored("zip"), zip],
    [vendors, stored("jar")],
  );
  t.match([olderZipFirst, olderJarFirst], [OLD_WORKER, OLD_WORKER]);
  t.strictSame(results, RESULTS);
  t.strictSame(operators, ["ArrowEvalPython"]);
  t.equal(warnings.length, 1);
  t.match(warnings[0], /does not link .*NoSuchMethod.*createVendor.*Spark's own operators/);
});
