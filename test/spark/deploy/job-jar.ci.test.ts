// Plain spark-submit in client mode, on a machine that has neither Node nor the project.
import { join } from "node:path";
import t from "tap";
import { HIDE_THEN_RUN, pathWithoutNode } from "../../support/cluster.js";
import { ARGS, checkWholeJob, launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

t.test("a job jar runs by itself", { timeout: 600_000 }, async (t) => {
  const job = await prepareWholeJob();
  const hide = ["--map-root-user", "--mount", "sh", "-c", HIDE_THEN_RUN, "sh", ...PROJECT_FOLDERS];
  const { code, stdout, log } = await launch(
    job.plain({ "spark.master": "local-cluster[1,1,1024]" }, "well", ...ARGS),
    {
      env: { PATH: pathWithoutNode(join(job.cwd, "path")) },
      inside: (program, args) => ["unshare", [...hide, "--", program, ...args]],
    },
  );
  t.equal(code, 0, "it succeeds", { log });
  t.equal(checkWholeJob(t, stdout).name, "job.jar");
});
