import t from "tap";
import { startYarn } from "../../support/yarn.js";
import { ARGS, checkWholeJob, launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

t.test(
  "submit in cluster mode, on a YARN with its default settings",
  { timeout: 900_000 },
  async (t) => {
    const [yarn, job] = await Promise.all([startYarn(PROJECT_FOLDERS), prepareWholeJob()]);
    t.teardown(yarn.stop);
    const conf = { ...yarn.conf, "spark.submit.deployMode": "cluster" };
    const args = [...ARGS, '{"a":{"b":1}} {{PWD}}'];
    const { code, log } = await launch(job.submit(conf, "well", ...args), yarn);
    t.equal(code, 0, "it succeeds", { log });
    t.equal(await yarn.finalStatus("job.ts"), "SUCCEEDED");
    checkWholeJob(t, (await yarn.logs("job.ts", "stdout"))[0], args);
  },
);
