// What submit makes of cluster mode, with a script in spark-submit's place.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { finalStateIn } from "../../src/cli/submit/final-status.js";
import { serveJar } from "../../src/cli/submit/serve-jar.js";
import { submittedSettings } from "../../src/driver/launch/submitted-settings.js";
import { cli } from "../support/cli.js";
import { folderWith } from "../support/scratch.js";

const home = folderWith({
  "jars/none": "",
  "bin/spark-submit": '#!/bin/sh\nprintf "%s\\n" "$@"; printf "$LOG" >&2',
  "conf/spark-defaults.conf": "# spark.master no\nspark.master  spark://127.0.0.1:7077",
  "job.ts": "",
  "own.conf": "spark.submit.deployMode = cluster",
});
chmodSync(join(home, "bin/spark-submit"), 0o755);
process.env.SPARK_HOME = home;
delete process.env.SPARK_CONF_DIR;

t.test("settings are found as spark-submit finds them", async (t) => {
  const found = (...options) => Object.fromEntries(submittedSettings(options));
  const master = (...options) => found(...options)["spark.master"];
  t.equal(master("--name", "--master"), "spark://127.0.0.1:7077");
  t.equal(master("-v", "-c", "spark.master=yarn"), "yarn");
  t.equal(master("--master=k8s://a", "--conf=spark.master=yarn"), "k8s://a");
  t.strictSame(found("--properties-file", join(home, "own.conf")), {
    "spark.submit.deployMode": "cluster",
  });
});

t.test("the driver's final state decides the exit code", { timeout: 120_000 }, async (t) => {
  t.equal(finalStateIn("State of driver-1 is RUNNING"), undefined);
  t.equal(finalStateIn("State of driver driver-1 is ERROR, exiting spark-submit JVM."), "ERROR");
  const submit = (LOG, ...options) =>
    cli(["submit", "--deploy-mode", "cluster", ...options, "job.ts", "a secret"], {
      cwd: home,
      env: { ...process.env, LOG },
    });
  t.match(await submit(""), { code: 1, stderr: /final state is unknown/ }, "on standalone");
  const pod = await submit("\t phase: Running\n\t phase: Failed\n", "--master", "k8s://127.0.0.1");
  t.match(pod, { code: 1, stderr: /final state is Failed/ }, "on Kubernetes");
  t.match(pod.stdout, /--name\njob\.ts\n--class\nsparknode\.Job\n\S+job\.jar\n$/);
});

t.test("the jar is served only under its secret path", async (t) => {
  const { url, close } = await serveJar(Buffer.from("jar"), "spark://127.0.0.1:7077,other:7077");
  t.teardown(close);
  t.match(url, /^http:\/\/127\.0\.0\.1:\d+\/\w{64}\/job\.jar$/);
  t.equal(await (await fetch(url)).text(), "jar");
  t.equal((await fetch(url.replace(/\w{64}/, "0".repeat(64)))).status, 404);
});
