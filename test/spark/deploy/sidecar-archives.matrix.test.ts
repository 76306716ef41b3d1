import { join } from "node:path";
import t from "tap";
import { pathWithoutNode } from "../../support/cluster.js";
import { scratchFolder } from "../../support/scratch.js";
import { startSidecar, stopSidecar } from "../../support/sidecar.js";
import { QUICK_JVM } from "../../support/spark.js";
import { checkArchiveJob, prepareArchiveJobs } from "./archive-jobs.js";
import { confOptions, succeed } from "./support.js";

const [cwd, dir] = [scratchFolder(), scratchFolder()];
const sidecar = await startSidecar(dir, { hide: cwd });
const options = confOptions({
  "spark.master": "local-cluster[1,1,1024]",
  "spark.executor.extraJavaOptions": QUICK_JVM,
  "spark.executorEnv.PATH": pathWithoutNode(join(cwd, "path")),
  "spark.node.sidecar": dir,
});

for (const [name, job] of Object.entries(await prepareArchiveJobs(cwd))) {
  await t.test(`${name}, through a sidecar`, { timeout: 600_000 }, async (t) => {
    const env = { SPARK_LOCAL_DIRS: cwd };
    const { pids } = checkArchiveJob(
      t,
      await succeed("spark-submit", [...options, ...job], { cwd, env }),
    );
    t.equal(pids[1], 1, "the worker is a child of the sidecar, which is process 1");
  });
}
t.equal(await stopSidecar(sidecar), 0);
