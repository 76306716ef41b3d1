import { delimiter, join } from "node:path";
import type { StartJob } from "../../archive/job/job-format.js";
import { setHostJvm } from "./host-jvm.js";
import { runScript } from "./run-script.js";
import { enterWorkingFolder } from "./working-folder.js";

/** Runs an unpacked job jar's job, as `submit` would have run its sources. */
export const startJob: StartJob = async (folder, job, { args, ...host }) => {
  const inJob = (path: string): string => join(folder, "job", path);
  let include = job.include.map(inJob);
  if (job.workingFolder !== undefined)
    include = enterWorkingFolder(inJob(job.workingFolder), include);
  Object.assign(process.env, {
    SPARK_NODE_INCLUDE: include.join(delimiter),
    // The jar has only this host's native code.
    SPARK_NODE_PLATFORM: "",
    // Both caches go by a file's path, which is new in each run.
    SPARK_NODE_CACHE: join(folder, "cache"),
    TSX_DISABLE_CACHE: "1",
    TSX_TSCONFIG_PATH: job.tsconfig ? inJob(job.tsconfig) : join(folder, "tsconfig.json"),
  });
  setHostJvm(host);
  await runScript(inJob(job.main), [...job.args, ...args]);
};
