// No cluster runs here. Spark's own classes build what they would send to one.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { JOB_CLASS } from "../../../src/archive/job/job-format.js";
import { findJava } from "../../../src/driver/spark-home/find-java.js";
import { BIN } from "../../support/cli.js";
import { withOwnNetwork } from "../../support/hosts.js";
import { scratchFolder } from "../../support/scratch.js";
import { watchSidecar } from "../../support/sidecar.js";
import { isAtLeast, QUICK_JVM, ROOT, run, sparkHome } from "../../support/spark.js";
import { JOBS, succeed } from "./support.js";

const example = (name) => join(ROOT, "examples/kubernetes", name);
const java = [
  ...[...QUICK_JVM.split(" "), "-cp", join(await sparkHome(), "jars/*"), join(JOBS, "Pods.java")],
  ...[example("executor-pod.yaml"), example("spark-application.yaml")],
];
const printed = await succeed(...withOwnNetwork(findJava(), java), { cwd: scratchFolder() });
const { pod, executor, driver, resources } = JSON.parse(printed.trim().split("\n").at(-1));
const [sidecar] = pod.spec.initContainers;

t.test("the executor's pod", async (t) => {
  t.match(executor, { name: "executor", image: "my-job:latest", args: ["executor"] });
  t.match(sidecar, { image: "spark-node:latest", restartPolicy: "Always" }, "a native sidecar");
  t.match(pod.spec.securityContext, { runAsUser: 185 });
  const folder = sidecar.args[sidecar.args.indexOf("--dir") + 1];
  const [mine, its] = [executor, sidecar].map(
    ({ volumeMounts }) => volumeMounts.find(({ mountPath }) => mountPath === folder).name,
  );
  t.equal(mine, its, "both mount the sidecar's folder");
  t.ok(pod.spec.volumes.find(({ name }) => name === mine).emptyDir);
});

t.test("the probes, at a pod's address of either kind", { timeout: 120_000 }, async (t) => {
  const { name } = sidecar.env.find((it) => it.valueFrom.fieldRef.fieldPath === "status.podIP");
  for (const [address, host] of Object.entries({ "::1": "[::1]", "127.0.0.1": "127.0.0.1" })) {
    const args = sidecar.args.map((it) => it.replace(`$(${name})`, address));
    const serve = withOwnNetwork(process.execPath, [BIN, ...args, "--dir", scratchFolder()]);
    const { pid, exited } = await watchSidecar(spawn(...serve));
    for (const { httpGet } of [sidecar.startupProbe, sidecar.livenessProbe]) {
      const url = `http://${host}:${httpGet.port}${httpGet.path}`;
      const probe = [process.execPath, "-e", `fetch("${url}").then((r) => console.log(r.status))`];
      const inside = [`--target=${pid}`, "--user", "--net", "--preserve-credentials"];
      t.match(await run("nsenter", [...inside, ...probe]), { stdout: /200/ }, url);
    }
    process.kill(pid, "SIGTERM");
    await exited();
  }
});

t.test("the driver of the SparkApplication", async (t) => {
  const [, jar] = /^COPY job\.jar (\S+)$/m.exec(readFileSync(example("Dockerfile"), "utf8"));
  t.strictSame(driver.args.slice(-4), ["--class", JOB_CLASS, `local://${jar}`, "input.csv"]);
});

t.test("from Spark 4.2, only the application's own pods may reach an executor's", async (t) => {
  const policies = resources.filter(({ kind }) => kind === "NetworkPolicy").map(({ spec }) => spec);
  const application = { "spark-app-selector": "app" };
  const policy = {
    podSelector: { matchLabels: { "spark-role": "executor", ...application } },
    ingress: [{ from: [{ podSelector: { matchLabels: application } }] }],
  };
  t.strictSame(policies, isAtLeast("4.2") ? [policy] : []);
});
