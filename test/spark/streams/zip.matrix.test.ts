import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { startCluster } from "../../support/cluster.js";
import { python } from "../../support/python.js";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT } from "../../support/spark.js";
import { STORE_SETTING, STORES } from "../../support/streams.js";
import { build, confOptions, succeed } from "../deploy/support.js";

const here = join(ROOT, "test/spark/streams");

t.test("a .zip keeps state on a cluster, across restarts", { timeout: 900_000 }, async (t) => {
  const cwd = scratchFolder();
  const zip = build(join(here, "streaming.ts"), join(cwd, "streaming.zip"));
  cpSync(join(ROOT, "examples/sessions"), cwd, { recursive: true });
  mkdirSync(join(cwd, "input"));
  const cluster = await startCluster(scratchFolder(), [ROOT]);
  t.teardown(cluster.stop);

  const conf = {
    ...cluster.conf,
    [STORE_SETTING]: STORES.rocksdb,
    "spark.node.executable": process.execPath,
  };
  const args = ["--py-files", zip, ...confOptions(conf), join(here, "job.py"), cwd];
  const stdout = await succeed("spark-submit", args, {
    cwd,
    env: { PYSPARK_PYTHON: await python() },
  });
  t.strictSame(stdout.match(/(?<=^SESSION ).*/gm), ["A 2", "A 2", "B 1", "B 3", "C 1"]);
  const [changed] = stdout.match(/^CHANGED .*/m);
  t.match(changed, /statefulUdf state array<timestamp>|ERR_STATE_TYPE_CHANGED/);
  t.match(stdout, /^BATCH \[ERR_INVALID_ARGUMENT\] sessions .* is no stream/m);
});
