// How a job jar ends, in client mode.
import { createReadStream, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import t from "tap";
import { pathWithoutNode } from "../../support/cluster.js";
import { withNoexec } from "../../support/hosts.js";
import { wholeFixture } from "../../support/job-jar.js";
import { descendants, eventually, exists } from "../../support/processes.js";
import { scratchFolder } from "../../support/scratch.js";
import { sparkHome } from "../../support/spark.js";
import { confOptions } from "./support.js";
import { launch, prepareWholeJob } from "./whole-job.js";

const timeout = 600_000;
const job = await prepareWholeJob();
const env = { PATH: pathWithoutNode(join(job.cwd, "path")) };
const submit = (...words) => ["spark-submit", [...words, job.jar, "idle"], job] as const;

await t.test("a second session, and the job's exit code", { timeout }, async (t) => {
  const { code, stdout, log } = await launch(job.plain({}, "twice"), { env });
  t.match({ code, stdout }, { code: 7, stdout: /second session: 42/ }, t.name, { log });
});

await t.test("a setting that comes too late", { timeout }, async (t) => {
  t.match(await launch(job.plain({}, "late")), {
    code: 1,
    stderr: /sets spark\.driver\.memory, which comes too late.*--conf spark\.driver\.memory=/,
  });
  t.match(await launch(job.plain({ "spark.driver.memory": "3g" }, "late")), { code: 0 });
});

await t.test("the driver's Node", { timeout }, async (t) => {
  t.match(await launch(submit(), { env }), {
    code: 1,
    stderr: /\[ERR_NODE_NOT_FOUND\] The driver's host cannot run the job with "node".*--archives/,
  });
  const old = join(job.cwd, "old-node");
  writeFileSync(old, "#!/bin/sh\necho v18.20.1", { mode: 0o755 });
  const named = submit("--conf", `spark.node.executable=${old}`);
  t.match(await launch(named, { env }), { code: 1, stderr: /ERR_NODE_VERSION.*v18\.20\.1 is too/ });
  t.match(await launch(named), { code: 0, stderr: /runs the node on its PATH/ });

  const server = createServer((_, response) => createReadStream(job.node).pipe(response));
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const archive = `http://127.0.0.1:${server.address().port}/node.tar.gz#sent`;
  const fetched = submit("--archives", archive, "--conf", "spark.node.executable=sent/bin/node");
  t.match(await launch(fetched, { env }), { code: 0 }, "from an archive's URL");
});

await t.test("a temporary folder that is mounted noexec", { timeout }, async (t) => {
  const folder = scratchFolder();
  const command = submit("--driver-java-options", `-Djava.io.tmpdir=${folder}`);
  const inside = (program, args) => withNoexec(folder, program, args);
  t.match(await launch(command, { inside }), { code: 0 });
});

await t.test("arguments that Java's locale has damaged", { timeout }, async (t) => {
  // As in a container with no locale, where nothing but the JVM has read them.
  const java = ["-cp", `${job.jar}:${await sparkHome()}/jars/*`, "sparknode.Job", "größe"];
  const ended = await launch(["java", java, job], { env: { LC_ALL: "C" } });
  t.match(ended, { code: 1, stderr: /ERR_INVALID_ARGUMENT.*LC_ALL=C\.UTF-8/ });
});

for (const signal of ["SIGTERM", "SIGKILL"]) {
  await t.test(`a JVM that gets ${signal} leaves no Node`, { timeout }, async (t) => {
    const folder = scratchFolder();
    const conf = { "spark.driver.extraJavaOptions": `-Djava.io.tmpdir=${folder}` };
    const [program, args, options] = job.plain(
      { ...conf, "spark.node.executable": "node" },
      "never",
    );
    const log = join(folder, "log");
    const ended = launch(["sh", ["-c", 'exec "$@" >"$0"', log, program, ...args], options]);
    const spins = () => existsSync(log) && readFileSync(log, "utf8").includes("driver spins");
    await eventually(spins, "the driver to spin", 300);
    const jvm = descendants().find(({ command }) => /^\S*java .*SparkSubmit/.test(command));
    const started = descendants(jvm.pid);
    t.ok(started.some(({ command }) => command.endsWith("start.cjs")));
    process.kill(jvm.pid, signal);
    t.not((await ended).code, 0);
    t.ok(await eventually(() => !started.some(({ pid }) => exists(pid)), "every process to end"));
    t.notMatch(readdirSync(folder).join(), "spark-node-job", "and the job's files are gone");
  });
}

await t.test("a jar of format 1 runs", { timeout }, async (t) => {
  const command = ["spark-submit", [...confOptions({}), wholeFixture("job_1.jar"), "Andy"], job];
  t.match(await launch(command), { code: 0, stdout: /hello Andy!/ });
});
