import { readFileSync } from "node:fs";
import t from "tap";
import { SPARK_LINES } from "../../src/protocol/spark-lines.js";
import { encodeInt } from "../../src/protocol/wire-writer.js";
import { launchDaemon, SECRET } from "../support/executor.js";
import { descendants, eventually, exists, workersUnder } from "../support/processes.js";
import { parseAnswer, recordings } from "../support/recordings.js";
import { scratchFolder } from "../support/scratch.js";
import { startSidecar, stopSidecar } from "../support/sidecar.js";

const { scalar } = recordings("4.3");
const dir = scratchFolder();
const sidecar = await startSidecar(dir);

const HOSTS = {
  launched: { env: {}, workers: (daemon) => workersUnder(daemon.child.pid) },
  sidecar: { env: { SPARK_NODE_SIDECAR: dir }, workers: () => workersUnder(sidecar.pid) },
};

for (const [host, { env, workers }] of Object.entries(HOSTS)) {
  const test = (name, body) => t.test(`${host}: ${name}`, { timeout: 120_000 }, body);

  await test("one worker answers task after task as Spark was answered", async (t) => {
    for (const line of SPARK_LINES) {
      const daemon = launchDaemon(t, { ...env, SPARK_NODE_LOG_LEVEL: "trace" }, line);
      const client = await daemon.logIn();
      const { failure, broadcast: _needsItsFile, ...tasks } = recordings(line);
      for (const [name, { sent, answered }] of Object.entries(tasks)) {
        t.strictSame(
          await client.ask(sent),
          { ...parseAnswer(answered, line), isReusable: true },
          `${line} ${name}`,
        );
      }
      t.match(await client.ask(failure.sent), {
        batches: [2, 2],
        error:
          /^\[ERR_FUNCTION_FAILED\] picky\(5\) threw RangeError: too much\n +at picky \(.*job\.mts:\d+/,
      });

      await eventually(() => daemon.output.stderr.includes("task failed"), "the worker's log");
      const logs = daemon.output.stderr
        .trim()
        .split("\n")
        .map((text) => JSON.parse(text));
      t.ok(
        logs.every(({ level, name }) => level && name.startsWith("spark-node-")),
        "logs are JSON",
      );
      t.notMatch(daemon.output.stderr, SECRET);
      t.equal(daemon.output.stdout.length, 4, "stdout has the port and nothing else");
      daemon.child.stdin.end();
      await daemon.exited;
    }
  });

  await test("a header is answered before any rows come, so Spark's socket sends them", async (t) => {
    const { socket, connection, answer } = await launchDaemon(t, env).logIn();
    const headerEnd = 8 + scalar.sent.readInt32BE(4);
    socket.write(scalar.sent.subarray(0, headerEnd));
    t.ok(await connection.waitFor(1));
    socket.write(scalar.sent.subarray(headerEnd));
    t.strictSame((await answer()).batches, parseAnswer(scalar.answered, "4.3").batches);
  });

  await test("wrong and idle clients start no process and block nobody", async (t) => {
    const daemon = launchDaemon(t, env);
    const idle = [];
    for (let count = 0; count < 300; count++) idle.push(await daemon.open());
    await idle[0].connection.closed;

    for (const secret of ["", SECRET.slice(1), `${SECRET}0`]) {
      t.equal(await (await daemon.open()).present(secret), "err");
    }
    for (const bytes of [encodeInt(2 ** 31 - 1), encodeInt(-1), scalar.sent]) {
      const { socket, connection } = await daemon.open();
      socket.write(bytes);
      await connection.closed;
    }
    t.equal(workers(daemon).length, 1, "only the spare");
    t.match(await (await daemon.logIn()).ask(scalar.sent), { batches: [2, 2, 1], added: [10] });

    for (const { pid, command } of [...descendants(daemon.child.pid), ...workers(daemon)])
      t.notMatch(command, SECRET, `${pid}`);
    for (const { pid } of workers(daemon))
      t.notMatch(readFileSync(`/proc/${pid}/environ`, "utf8"), SECRET);
  });

  await test("it kills the worker that Spark names, and no other process", async (t) => {
    const daemon = launchDaemon(t, env);
    const [doomed, spared] = [await daemon.logIn(), await daemon.logIn()];
    t.not(doomed.pid, spared.pid);
    daemon.kill(process.pid);
    daemon.kill(doomed.pid);
    await doomed.connection.closed;
    await eventually(() => !exists(doomed.pid), "the killed pid to go");
    t.match(await spared.ask(scalar.sent), { isReusable: true });

    // Spark's idle timeout signals the pid itself.
    process.kill(spared.pid, "SIGTERM");
    await spared.connection.closed;
    t.ok(await eventually(() => workers(daemon).length === 1, "only the spare to be left"));
  });

  await test("claims past the limits are refused at once, under a memory cap", async (t) => {
    const daemon = launchDaemon(t, { ...env, SPARK_NODE_MEMORY: "128m" });
    const withInt = (at, value, write = "writeInt32BE") => {
      const bytes = Buffer.from(scalar.sent.subarray(0, at + 4));
      bytes[write](value, at);
      return bytes;
    };
    const contextAt = scalar.sent.indexOf('{"') - 4;
    const commandAt = scalar.sent.indexOf("cbuiltins") - 4;
    const arrowAt = scalar.sent.indexOf(
      Buffer.of(255, 255, 255, 255),
      scalar.sent.lastIndexOf("SNBL"),
    );
    const claims = {
      "bytes in a task header": withInt(4, 2 ** 31 - 1),
      "bytes in a name or path": withInt(12, 2 ** 20),
      "bytes in a setting, schema or task context": withInt(contextAt, 2 ** 30),
      "entries in a list": withInt(commandAt - 4, 2 ** 30),
      "bytes in a command": withInt(commandAt, -7),
      "bytes of Arrow metadata": withInt(arrowAt + 4, 2 ** 30, "writeInt32LE"),
    };
    for (const [what, bytes] of Object.entries(claims)) {
      const { error } = await (await daemon.logIn()).ask(bytes);
      t.match(
        error,
        new RegExp(`^\\[ERR_PROTOCOL\\] .* claims -?\\d+ ${what}, and the limit is \\d+`),
        what,
      );
    }
  });

  await test("a task cut short ends in an error", async (t) => {
    const client = await launchDaemon(t, env).logIn();
    client.socket.end(scalar.sent.subarray(0, -100));
    t.match(await client.answer(), { error: /^\[ERR_CONNECTION_CLOSED\]/ });
  });

  await test("a wrong version or setting stops it before it gives a port", async (t) => {
    const jar = "/opt/spark/jars/spark-core_2.13-4.0.1.jar";
    const cases = [
      [{ SPARK_NODE_SPARK_VERSION: "4.9.0" }, /ERR_SPARK_VERSION.*4\.9\.0.*3\.5, 4\.0/],
      [
        { PYTHONPATH: `/a.zip:${jar}` },
        /ERR_SPARK_VERSION.*driver says Spark 4\.3\.0.*runs Spark 4\.0\.1/,
      ],
      [{ SPARK_NODE_MEMORY: "lots" }, /ERR_INVALID_SETTING\] spark\.node\.memory gives "lots"/],
    ];
    for (const [variables, message] of cases) {
      const daemon = launchDaemon(t, { ...env, ...variables });
      t.equal(await daemon.exited, 1);
      t.match(daemon.output.stderr, message);
      t.equal(daemon.output.stdout.length, 0);
    }
  });

  await test("a bad flag for Node is explained", async (t) => {
    const daemon = launchDaemon(t, { ...env, SPARK_NODE_OPTIONS: "--no-such-flag" });
    t.equal(await daemon.exited, 1);
    t.match(daemon.output.stderr, /ERR_INVALID_SETTING.*spark\.node\.options.*--no-such-flag/s);
  });

  for (const [how, end] of [
    ["its stdin ends", (child) => child.stdin.end()],
    ["it gets SIGTERM", (child) => child.kill("SIGTERM")],
    ["it gets SIGKILL", (child) => child.kill("SIGKILL") && child.stdin.end()],
  ]) {
    await test(`nothing is left when ${how}`, async (t) => {
      const daemon = launchDaemon(t, env);
      await (await daemon.logIn()).ask(scalar.sent);
      const started = [...descendants(daemon.child.pid), ...workers(daemon)];
      t.ok(started.length >= 3);
      end(daemon.child);
      await eventually(() => !started.some(({ pid }) => exists(pid)), "every process to end");
    });
  }
}

t.equal(await stopSidecar(sidecar), 0);
