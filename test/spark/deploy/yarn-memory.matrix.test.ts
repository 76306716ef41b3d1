// Hadoop 3.5 has its memory checks on by default, but skips them unless memory.enforced is false.
import t from "tap";
import { startYarn } from "../../support/yarn.js";
import { ARGS, checkWholeJob, launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

const timeout = 600_000;
const [yarn, job] = await Promise.all([
  startYarn(PROJECT_FOLDERS, {
    "yarn.nodemanager.resource.memory.enforced": false,
    "yarn.nodemanager.resource-monitor.interval-ms": 500,
    "yarn.scheduler.maximum-allocation-mb": 16384,
  }),
  prepareWholeJob(),
]);
t.teardown(yarn.stop);

await t.test(
  "the check of virtual memory kills an executor of the default size",
  { timeout },
  async (t) => {
    const ended = await launch(job.submit(yarn.conf, "well", ...ARGS), yarn);
    t.match(ended, { code: 1, stderr: /killed by YARN for exceeding virtual memory limits/ });
  },
);

await t.test("the overheads in docs/deployment.md satisfy it", { timeout }, async (t) => {
  const conf = {
    ...yarn.conf,
    "spark.app.name": "roomy",
    "spark.submit.deployMode": "cluster",
    "spark.driver.memoryOverhead": "10g",
    "spark.executor.memoryOverhead": "4g",
  };
  const { code, log } = await launch(job.plain(conf, "well", ...ARGS), yarn);
  t.equal(code, 0, "it succeeds", { log });
  checkWholeJob(t, (await yarn.logs("roomy", "stdout"))[0]);
});
