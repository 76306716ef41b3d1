import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import t from "tap";
import { checkSidecar } from "../../src/daemon/sidecar/check.js";
import { encodeBlob } from "../../src/protocol/wire-writer.js";
import { launchDaemon } from "../support/executor.js";
import { eventually } from "../support/processes.js";
import { recordings } from "../support/recordings.js";
import { run } from "../support/run.js";
import { scratchFolder } from "../support/scratch.js";
import { CLI, startSidecar, stopSidecar } from "../support/sidecar.js";

const { scalar, failure } = recordings("4.3");

async function serving(t, options) {
  const dir = scratchFolder();
  const sidecar = await startSidecar(dir, options);
  const executor = () => launchDaemon(t, { SPARK_NODE_SIDECAR: dir });
  return { dir, sidecar, executor };
}

t.test("it serves only those who can read its folder", async (t) => {
  const { dir, sidecar } = await serving(t);
  t.same(
    readdirSync(dir).map((name) => statSync(join(dir, name)).mode & 0o777),
    [0o600, 0o600],
  );
  t.match(await checkSidecar(dir), { ok: true });

  const [port, token, proof] = readFileSync(join(dir, "endpoint"), "utf8").trim().split(" ");
  const socket = connect(Number(port), "127.0.0.1");
  socket.write(encodeBlob("0".repeat(64)));
  t.same((await once(socket, "data"))[0], encodeBlob("err"));

  const second = await run(CLI, ["serve", "--dir", dir, "--http-port", "0"]);
  t.match(second, { code: 1, stderr: /ERR_SIDECAR.*Another sidecar/ });
  t.equal(await stopSidecar(sidecar), 0);
  t.notMatch(sidecar.log(), new RegExp(`${token}|${proof}`));
  t.same(readdirSync(dir), []);
  t.match(await checkSidecar(dir), { ok: false, message: /spark-node serve --dir/ });
});

t.test("health and metrics, over two executors in turn", async (t) => {
  const { sidecar, executor } = await serving(t);
  t.equal((await sidecar.get("/healthz")).status, 200);
  t.equal((await sidecar.get("/other")).status, 404);

  const first = executor();
  await (await first.logIn()).ask(failure.sent);
  await eventually(() => sidecar.metric("failures_total"), "the failure to be counted");
  first.child.stdin.end();
  await (await executor().logIn()).ask(scalar.sent);
  await eventually(
    () => sidecar.metric('tasks_total{outcome="succeeded"}'),
    "the task to be counted",
  );
  await eventually(
    async () => (await sidecar.metric("executors")) === 1,
    "the first executor to go",
  );

  t.equal(await sidecar.metric('rows_total{direction="in"}'), 10);
  t.equal(await sidecar.metric('rows_total{direction="out"}'), 9);
  t.equal(await sidecar.metric('workers{state="idle"}'), 2);
  t.ok((await sidecar.metric('resident_memory_bytes{process="workers"}')) > 10_000_000);
  await stopSidecar(sidecar);
});

async function withTaskUnderWay(t, options) {
  const { sidecar, executor } = await serving(t, options);
  const client = await executor().logIn();
  client.socket.write(scalar.sent.subarray(0, -100));
  await eventually(() => sidecar.metric('workers{state="busy"}'), "the task to start");
  process.kill(sidecar.pid, "SIGTERM");
  return { sidecar, client };
}

t.test("as process 1, it lets a running task finish after SIGTERM", async (t) => {
  const { sidecar, client } = await withTaskUnderWay(t, { hide: scratchFolder() });
  await eventually(async () => (await sidecar.get("/healthz")).status === 503, "the drain to show");
  t.match(sidecar.log(), '"pid":1,');
  t.match(await client.ask(scalar.sent.subarray(-100)), { batches: [2, 2, 1] });
  t.equal(await sidecar.exited(), 0);
});

t.test("once it has stopped, Spark finds no process for an idle worker", async (t) => {
  const { sidecar, executor } = await serving(t);
  const client = await executor().logIn();
  await client.ask(scalar.sent);
  await stopSidecar(sidecar);
  t.ok(await eventually(() => !existsSync(`/proc/${client.pid}`), "the stand-in to be reaped"));
});

t.test("the drain has a deadline", async (t) => {
  const { sidecar, client } = await withTaskUnderWay(t, { args: ["--drain-timeout", "0"] });
  await client.connection.closed;
  t.equal(await sidecar.exited(), 0);
});

t.test("--exit-after ends it when its executor has finished", async (t) => {
  const { sidecar, executor } = await serving(t, { args: ["--exit-after", "0"] });
  const daemon = executor();
  await daemon.logIn();
  daemon.child.stdin.end();
  t.equal(await sidecar.exited(), 0);
});

t.test("an executor that starts first waits, for a bounded time", async (t) => {
  const dir = scratchFolder();
  const impatient = async (folder) => {
    const daemon = launchDaemon(t, { SPARK_NODE_SIDECAR: folder, SPARK_NODE_SIDECAR_WAIT: "1" });
    t.equal(await daemon.exited, 1);
    return daemon.output.stderr;
  };
  t.match(await impatient(join(dir, "typo")), /ERR_SIDECAR.*typo.*does not exist/);
  t.match(await impatient(dir), /ERR_SIDECAR.*no sidecar has started/);

  const early = launchDaemon(t, { SPARK_NODE_SIDECAR: dir });
  const sidecar = await startSidecar(dir);
  t.match(await (await early.logIn()).ask(scalar.sent), { isReusable: true });

  await stopSidecar(sidecar, "SIGKILL");
  t.match(await impatient(dir), /ERR_SIDECAR.*does not answer/);
});
