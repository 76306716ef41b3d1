// Aggregates, vectors and geographies from a .jar and a .zip, with executors in JVMs of their own.
import { zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { compileJava } from "../../../scripts/compile-java.js";
import { python } from "../../support/python.js";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast, QUICK_JVM, ROOT, sparkHome } from "../../support/spark.js";
import { build, confOptions, EXTENSIONS, succeed } from "../deploy/support.js";
import { MAIN, MORE, VIEWS, withFunction } from "./queries.js";

const HERE = join(ROOT, "test/spark/aggregates");
const timeout = 600_000;
const cwd = scratchFolder();
const CONF = {
  "spark.master": "local-cluster[1,2,1024]",
  "spark.executor.extraJavaOptions": QUICK_JVM,
  "spark.task.maxFailures": "1",
  "spark.sql.geospatial.enabled": "true",
};

const both = (query, name) => [withFunction(query, name), withFunction(query, "count")];
const POINT = `X'0101000000000000000000F03F${"00".repeat(8)}'`;

/** Each title has a query of ours, and one without our functions that gives the same. */
const PAIRS = {
  ...Object.fromEntries(Object.entries(MAIN).map(([title, it]) => [title, both(it, "merged")])),
  "without merge": both(MAIN["beside built-ins"], "whole"),
  "a window": both(MORE["a window beside built-ins"], "merged"),
  "states of classes": ["SELECT exactSum(v) FROM facts", "SELECT sum(v) FROM facts"],
  "a vector": [
    "SELECT string(x), valuesOf(x)[1] FROM (SELECT features(1d, 2d) x)",
    "SELECT '[1.0,2.0]', 2d",
  ],
  ...(isAtLeast("4.1") && {
    "a geography": [
      `SELECT hex(st_asbinary(pointAt(1d))), st_srid(pointAt(1d)), xOf(st_geogfromwkb(${POINT}))`,
      `SELECT hex(${POINT}), 4326, 1d`,
    ],
  }),
};
writeFileSync(join(cwd, "queries.sql"), [...VIEWS, ...Object.values(PAIRS).flat()].join(";"));

function checkPairs(t, stdout) {
  const found = stdout.match(/^ROWS.*/gm).slice(VIEWS.length);
  for (const [at, title] of Object.keys(PAIRS).entries()) {
    t.match(found[2 * at], /^ROWS \[/);
    t.equal(found[2 * at], found[2 * at + 1], title);
  }
}

await t.test("a Java job with a .jar", { timeout }, async (t) => {
  const jar = build(join(HERE, "udfs.ts"), join(cwd, "udfs.jar"));
  await compileJava(await sparkHome(), [join(HERE, "Queries.java")], cwd);
  const classes = { "Queries.class": readFileSync(join(cwd, "Queries.class")) };
  writeFileSync(join(cwd, "job.jar"), zipSync(classes));
  const options = ["--class", "Queries", "--jars", jar, ...confOptions({ ...CONF, ...EXTENSIONS })];
  const stdout = await succeed("spark-submit", [...options, "job.jar", "queries.sql"], { cwd });
  checkPairs(t, stdout);
  t.match(stdout, /STREAM .*ERR_UNSUPPORTED.*in a stream's aggregation.*collect_list/);
});

await t.test("a PySpark job with a .zip", { timeout }, async (t) => {
  const zip = build(join(HERE, "udfs.ts"), join(cwd, "udfs.zip"));
  const job = ["--py-files", zip, ...confOptions(CONF), join(HERE, "job.py"), "queries.sql"];
  const env = { PYSPARK_PYTHON: await python() };
  const stdout = await succeed("spark-submit", job, { cwd, env });
  checkPairs(t, stdout);
  t.match(stdout, "UNSEEN (6, 5)", "in a session that the binding has not seen");
  t.match(stdout, "MODEL [2.0, -3.0, 1.0]", "MLlib learns from vectors");
  t.match(stdout, "SPARSE True");
});
