import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { startCluster } from "../../support/cluster.js";
import { descendants, eventually, exists } from "../../support/processes.js";
import { scratchFolder } from "../../support/scratch.js";
import { QUICK_JVM } from "../../support/spark.js";
import { ARGS, checkWholeJob, launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

const timeout = 600_000;
const [folder, job] = [scratchFolder(), await prepareWholeJob()];
const cluster = await startCluster(folder, PROJECT_FOLDERS);
t.teardown(cluster.stop);
// The driver takes one of the two workers.
const conf = {
  ...cluster.conf,
  "spark.cores.max": "1",
  "spark.submit.deployMode": "cluster",
  "spark.driver.extraJavaOptions": QUICK_JVM,
};
// Spark 3.5 hands the submitter's variables to the driver.
const env = { PATH: join(folder, "bin") };

function lastDriversLog(stream) {
  const drivers = ["worker-0", "worker-1"]
    .map((it) => join(folder, it, "work"))
    .flatMap((work) => readdirSync(work).map((name) => [name, join(work, name, stream)]))
    .filter(([name]) => name.startsWith("driver-"));
  return readFileSync(drivers.sort().at(-1)[1], "utf8");
}

await t.test("plain spark-submit", { timeout }, async (t) => {
  const waits = { ...conf, "spark.standalone.submit.waitAppCompletion": "true" };
  const { stderr } = await launch(job.plain(waits, "well", ...ARGS), { env });
  t.match(stderr, /State of driver \S+ is FINISHED/, { log: lastDriversLog("stderr") });
  checkWholeJob(t, lastDriversLog("stdout"));
});

await t.test("spark-node submit, whose jar the workers fetch", { timeout }, async (t) => {
  const { code, log } = await launch(job.submit(conf, "idle"), { env });
  t.equal(code, 0, "it succeeds", { log });
});

for (const ending of ["before", "during", "after"]) {
  await t.test(`a throw ${ending} the session`, { timeout }, async (t) => {
    const ended = await launch(job.submit(conf, ending), { env });
    t.match(ended, { code: 1, stderr: /final state is FAILED/ });
    t.match(lastDriversLog("stderr"), `Error: thrown ${ending}`);
  });
}

await t.test("a killed driver leaves no Node", { timeout }, async (t) => {
  const ended = launch(job.submit(conf, "never"), { env });
  const nodes = () => descendants().filter(({ command }) => /\/work\/\S*node /.test(command));
  await eventually(() => nodes().length >= 3, "the driver, a daemon and a worker", 300);
  await eventually(() => /driver spins/.test(lastDriversLog("stdout")), "the driver to spin");
  const ours = nodes();
  const [id] = ours.flatMap(({ command }) => /driver-\d+-\d+/.exec(command) ?? []);
  const kill = ["org.apache.spark.deploy.Client", "kill", conf["spark.master"], id];
  await launch(["spark-class", kill, job]);
  t.match(await ended, { code: 1, stderr: /final state is KILLED/ });
  t.ok(await eventually(() => !ours.some(({ pid }) => exists(pid)), "every Node to end"));
});
