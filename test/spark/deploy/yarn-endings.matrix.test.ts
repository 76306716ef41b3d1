import t from "tap";
import { descendants, eventually, exists } from "../../support/processes.js";
import { startYarn } from "../../support/yarn.js";
import { launch, prepareWholeJob, PROJECT_FOLDERS } from "./whole-job.js";

const timeout = 600_000;
const [yarn, job] = await Promise.all([startYarn(PROJECT_FOLDERS), prepareWholeJob()]);
t.teardown(yarn.stop);
const submit = (name, ending, conf = {}) => {
  const cluster = { "spark.submit.deployMode": "cluster", "spark.app.name": name };
  return launch(job.submit({ ...yarn.conf, ...cluster, ...conf }, ending), yarn);
};

const FAILURES = [
  ["a throw before the session", "before", /Error: thrown before\n.*job\.ts:\d+/],
  ["a throw during the session", "during", /Error: thrown during/],
  ["a throw after stop()", "after", /Error: thrown after/],
  ["a second session", "twice", /YARN gives an application one session/],
  ["no Node", "well", /\[ERR_NODE_NOT_FOUND\].*--archives/, { "spark.node.executable": "node" }],
] as const;
for (const [name, ending, stderr, conf] of FAILURES) {
  await t.test(name, { timeout }, async (t) => {
    t.match(await submit(name, ending, conf), { code: 1, stderr }, "the submitter is told why");
    t.equal(await yarn.finalStatus(name), "FAILED");
  });
}

await t.test("a job that needs no session", { timeout }, async (t) => {
  t.match(await submit(t.name, "idle"), { code: 0 });
  t.equal(await yarn.finalStatus(t.name), "SUCCEEDED");
});

await t.test("a throw in client mode", { timeout }, async (t) => {
  for (const way of ["submit", "plain"]) {
    const ended = await launch(job[way]({ ...yarn.conf, "spark.app.name": way }, "during"), yarn);
    t.match(ended, { code: 1, stderr: /thrown during/ });
    t.equal(await yarn.finalStatus(way), "FAILED", way);
  }
});

await t.test("a killed application leaves no Node", { timeout }, async (t) => {
  const ended = submit(t.name, "never");
  const printed = async (stream) => (await yarn.logs(t.name, stream)).join();
  const spins = async () =>
    /driver spins/.test(await printed("stdout")) && /worker spins/.test(await printed("stderr"));
  await eventually(spins, "the driver and a worker to spin", 300);
  const ours = descendants(yarn.pid).filter(({ command }) => /^\S*(node|esbuild) /.test(command));
  t.ok(ours.length >= 3, "the driver, a daemon and a worker");
  await yarn.kill(t.name);
  t.equal((await ended).code, 1);
  t.ok(await eventually(() => !ours.some(({ pid }) => exists(pid)), "every Node to end"));
});
