import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import t from "tap";
import { findSparkHome } from "../../src/driver/install-spark.js";
import { onPath } from "../../src/driver/spark-home/on-path.js";
import { run } from "../support/run.js";

const SPARK = { bin: { "spark-submit": "" }, jars: {} };
const MKDIR = onPath("mkdir");

/** Lays out files under a folder with a space in its name, whose bin/ becomes the whole PATH. */
function machine(t, files) {
  const root = join(
    t.testdir({ "my files": JSON.parse(JSON.stringify({ bin: {}, ...files })) }),
    "my files",
  );
  const bin = join(root, "bin");
  for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755);
  delete process.env.SPARK_HOME;
  Object.assign(process.env, { PATH: bin + delimiter, SPARK_NODE_CACHE: join(root, "cache") });
  return root;
}

/** Stands in for `python3 -m pip`. */
const python = (install) => `#!/bin/sh
[ "$3" = --version ] && exit 0
while [ "$1" != --target ]; do shift; done
echo "$3" >> "$0.log"
echo "Collecting $3"; echo "a warning" >&2
${install}`;
const INSTALL = `${MKDIR} -p "$2/pyspark/jars" "$2/pyspark/bin"; : > "$2/pyspark/bin/spark-submit"`;

t.test("SPARK_HOME comes first, and must be right", async (t) => {
  const root = machine(t, { ...SPARK, mine: SPARK });
  process.env.SPARK_HOME = join(root, "mine");
  t.equal(await findSparkHome(), join(root, "mine"));
  process.env.SPARK_HOME = join(root, "jars");
  await t.rejects(findSparkHome(), { code: "ERR_SPARK_NOT_FOUND", message: /SPARK_HOME is/ });
});

t.test("a distribution on the PATH", async (t) => {
  const root = machine(t, SPARK);
  t.equal(await findSparkHome(), root);
});

t.test("a Python environment on the PATH, with no Python run", async (t) => {
  const lib = { "python3.12": { "site-packages": { pyspark: SPARK } } };
  const root = machine(t, { bin: SPARK.bin, lib });
  t.equal(await findSparkHome(), join(root, "lib/python3.12/site-packages/pyspark"));
});

t.test("two installations at once leave one, which is then reused", async (t) => {
  const root = machine(t, { bin: { python3: python(INSTALL) } });
  const home = join(root, "cache/spark-node/spark/4.3/pyspark");
  t.strictSame(await Promise.all([findSparkHome(), findSparkHome()]), [home, home]);
  t.equal(await findSparkHome(), home);
  t.equal(readFileSync(join(root, "bin/python3.log"), "utf8"), "pyspark==4.3.*\n".repeat(2));
  t.strictSame(readdirSync(dirname(dirname(home))), ["4.3"]);
});

t.test("an installation prints one line, and can be of one patch", async (t) => {
  const root = machine(t, { bin: { python3: python(INSTALL) } });
  const module = import.meta.resolve("../../src/driver/install-spark.ts");
  const script = `import("${module}").then((it) => it.installSpark("4.0.0"))`;
  const { stdout, stderr } = await run(process.execPath, ["--import", "tsx", "-e", script]);
  const folder = join(root, "cache/spark-node/spark/4.0.0");
  t.equal(stdout + stderr, `Installing Spark 4.0.0, once, into ${folder}...\n`);
  t.equal(readFileSync(join(root, "bin/python3.log"), "utf8"), "pyspark==4.0.0\n");
});

t.test("a failed installation leaves nothing", async (t) => {
  const root = machine(t, { bin: { python3: python(`${INSTALL}; exit 1`) } });
  const message = /pip could not.*Collecting pyspark.*a warning/s;
  await t.rejects(findSparkHome(), { code: "ERR_SPARK_INSTALL", message });
  t.strictSame(readdirSync(join(root, "cache/spark-node/spark")), []);
});

t.test("no Python", async (t) => {
  machine(t, {});
  await t.rejects(findSparkHome(), { code: "ERR_SPARK_INSTALL", message: /Install Python/ });
});

t.test("no pip", async (t) => {
  machine(t, { bin: { python3: "#!/bin/sh\nexit 1" } });
  await t.rejects(findSparkHome(), { code: "ERR_SPARK_INSTALL", message: /has no pip\. Install/ });
});
