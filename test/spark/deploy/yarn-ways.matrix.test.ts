// Every way in, in both modes. yarn.ci.test.ts has spark-node submit in cluster mode.
import t from "tap";
import { startYarn } from "../../support/yarn.js";
import { checkArchiveJob, prepareArchiveJobs } from "./archive-jobs.js";
import { ARGS, checkWholeJob, launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

const timeout = 600_000;
const [yarn, job] = await Promise.all([startYarn(PROJECT_FOLDERS), prepareWholeJob()]);
t.teardown(yarn.stop);
const archiveJobs = await prepareArchiveJobs(job.cwd);

for (const mode of ["client", "cluster"]) {
  /** Runs what `command` makes of the settings, and gives the driver's output. */
  const succeeds = async (t, command) => {
    const conf = { ...yarn.conf, "spark.submit.deployMode": mode, "spark.app.name": t.name };
    const { code, stdout, log } = await launch(command(conf), yarn);
    t.equal(code, 0, "it succeeds", { log });
    t.equal(await yarn.finalStatus(t.name), "SUCCEEDED");
    return mode === "client" ? stdout : (await yarn.logs(t.name, "stdout"))[0];
  };

  await t.test(`a job jar in ${mode} mode`, { timeout }, async (t) => {
    const output = await succeeds(t, (conf) => job.plain(conf, "well", ...ARGS, "[{{a}}]"));
    // As docs/deployment.md warns.
    checkWholeJob(t, output, [...ARGS, mode === "client" ? "[{{a}}]" : "[]"]);
  });

  for (const [name, words] of Object.entries(archiveJobs)) {
    await t.test(`${name} in ${mode} mode`, { timeout }, async (t) => {
      const command = (conf) => ["spark-submit", [...job.options(conf), ...words], job];
      t.match(checkArchiveJob(t, await succeeds(t, command)), {
        seesDriver: false,
        nodeOnPath: false,
        node: /\/node\.tar\.gz\/bin\/node$/,
      });
    });
  }
}

await t.test("spark-node submit in client mode", { timeout }, async (t) => {
  const { code, stdout, log } = await launch(job.submit(yarn.conf, "well", ...ARGS), yarn);
  t.equal(code, 0, "it succeeds", { log });
  t.equal(await yarn.finalStatus("job.ts"), "SUCCEEDED");
  t.match(stdout, /"seen":\["zero\|two words\|noted\|3"/);
});
