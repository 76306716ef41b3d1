// Run by run.sh, which has built the image.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import t from "tap";
import { sidecarJob } from "../spark/deploy/sidecar-job.js";
import { descendants, exists } from "../support/processes.js";
import { run } from "../support/run.js";
import { scratchFolder } from "../support/scratch.js";
import { watchSidecar } from "../support/sidecar.js";

const IMAGE = "localhost/spark-node";
/** The image's user is this test's user, as the executor and the sidecar of a pod are one user. */
const ID_MAP = ["0:100000:185", "185:0:1", "186:100186:65000"];

async function buildah(...args) {
  const { code, stdout, stderr } = await run("buildah", args);
  if (code !== 0) throw new Error(`buildah ${args.join(" ")}: ${stderr}`);
  return stdout.trim();
}

t.setTimeout(900_000);
t.test("a Spark job runs through the image's sidecar", { timeout: 900_000 }, async (t) => {
  const { config } = JSON.parse(await buildah("inspect", "--type", "image", IMAGE)).Docker;
  const maps = ID_MAP.flatMap((range) => ["--userns-uid-map", range, "--userns-gid-map", range]);
  const container = await buildah("from", "--pull-never", ...maps, IMAGE);
  t.equal(await buildah("run", container, "id", "-u"), "185");

  const [dir, hidden] = [scratchFolder(), scratchFolder()];
  const command = [...config.Entrypoint, ...config.Cmd];
  const args = ["run", "--volume", `${dir}:${config.Cmd.at(-1)}`, container, "--", ...command];
  const sidecar = await watchSidecar(
    spawn("buildah", args, { stdio: ["ignore", "inherit", "pipe"] }),
  );
  const init = descendants(sidecar.pid).find(({ command }) => /^\S*tini /.test(command));
  // Killing buildah leaves what it runs.
  t.teardown(() => exists(init.pid) && process.kill(init.pid, "SIGTERM"));
  const healthCheck = () =>
    run("buildah", ["run", container, "--", ...config.Healthcheck.Test.slice(1)]);
  t.equal((await healthCheck()).code, 0);

  await sidecarJob(t, { sidecar, dir, hidden });

  process.kill(init.pid, "SIGTERM");
  t.equal(await sidecar.exited(), 0);
  t.not((await healthCheck()).code, 0, "the health check fails once it has stopped");

  const template = readFileSync("examples/kubernetes/executor-pod.yaml", "utf8");
  t.match(template, `runAsUser: ${config.User.split(":")[0]}`, "the pod template fits the image");
  t.match(template, `args: [${config.Cmd.join(", ")}`);
});
