// What stands between Spark and the daemon on real hosts: agents, wrappers and noexec mounts.
import { chmodSync, copyFileSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { WORKER_FILE } from "../../src/daemon/worker-file.js";
import { launchDaemon } from "../support/executor.js";
import { agentOptions } from "../support/hosts.js";
import { eventually } from "../support/processes.js";
import { recordings } from "../support/recordings.js";
import { scratchFolder } from "../support/scratch.js";
import { startSidecar, stopSidecar } from "../support/sidecar.js";

const { scalar } = recordings("4.3");
const folder = scratchFolder();
const file = (name, text, mode = 0o755) => {
  writeFileSync(join(folder, name), text, { mode });
  return join(folder, name);
};
const node = JSON.stringify(process.execPath);

async function serves(t, daemon, logged = /^/) {
  t.match(await (await daemon.logIn()).ask(scalar.sent), { batches: [2, 2, 1] });
  await eventually(() => logged.test(daemon.output.stderr), "the text to reach the log");
  t.equal(daemon.output.stdout.length, 4, "stdout has the port and nothing else");
}

const shell = (name, line) => file(name, `#!/bin/sh\necho an agent speaks\n${line}\n`);
const NOISY = {
  "a preload": { NODE_OPTIONS: agentOptions() },
  "a workers' preload": { SPARK_NODE_OPTIONS: agentOptions() },
  "a wrapper that becomes Node": { SPARK_NODE_EXECUTABLE: shell("execs", `exec ${node} "$@"`) },
  "a wrapper that waits for Node": { SPARK_NODE_EXECUTABLE: shell("waits", `${node} "$@"; exit`) },
};
for (const [name, env] of Object.entries(NOISY)) {
  await t.test(name, (t) => serves(t, launchDaemon(t, env), /an agent speaks/));
}

await t.test("a wrapper that passes on only the standard streams", async (t) => {
  const env = { SPARK_NODE_EXECUTABLE: shell("closes", `(exec ${node} "$@" 7>&-); exit`) };
  // Java gives a child pipes, which can be opened again, and Node gives it sockets.
  const command = ["bash", "-c", 'exec "$@" > >(exec cat)', "bash", WORKER_FILE];
  await serves(t, launchDaemon(t, env, "4.3", { command }), /an agent speaks/);

  const unreachable = launchDaemon(t, env);
  t.equal(await unreachable.exited, 1);
  t.match(unreachable.output.stderr, /ERR_INVALID_SETTING.*descriptor 7.*exec Node/);
});

const launcher = join(folder, "a $(worker) `file`.cjs");
copyFileSync(WORKER_FILE, launcher);
chmodSync(launcher, 0o644);
const BY_BASH = { BASH_ENV: "$SPARK_NODE_LAUNCHER", SPARK_NODE_LAUNCHER: launcher };

await t.test("bash starts a launcher that cannot be run", (t) =>
  serves(t, launchDaemon(t, BY_BASH, "4.3", { command: ["bash"] })),
);

await t.test("through a sidecar", async (t) => {
  const dir = scratchFolder();
  const sidecar = await startSidecar(dir);
  const env = { SPARK_NODE_SIDECAR: dir };
  const noisy = {
    BASH_ENV: file("profile", "echo a profile speaks"),
    ...NOISY["a workers' preload"],
  };
  await serves(t, launchDaemon(t, { ...env, ...noisy }), /an agent speaks/);
  await serves(t, launchDaemon(t, { ...env, ...BY_BASH }, "4.3", { command: ["bash"] }));
  t.equal(await stopSidecar(sidecar), 0);
});

await t.test("an isolated session finds the Node that --archives unpacked", async (t) => {
  const cwd = join(folder, "session");
  mkdirSync(cwd);
  symlinkSync(process.execPath, join(folder, "shipped"));
  const env = { SPARK_NODE_EXECUTABLE: "./shipped", SPARK_JOB_ARTIFACT_UUID: "session" };
  await serves(t, launchDaemon(t, env, "4.3", { cwd }));
});

await t.test("a Node that cannot be run is told from a missing one", async (t) => {
  const daemon = launchDaemon(t, { SPARK_NODE_EXECUTABLE: file("plain", "", 0o644) });
  t.equal(await daemon.exited, 127);
  t.match(daemon.output.stderr, /ERR_NODE_NOT_FOUND.*execute bit, or is on a noexec mount/);
});

await t.test("a preview of Spark is refused, and a vendor's build is not", async (t) => {
  const preview = launchDaemon(t, { SPARK_NODE_SPARK_VERSION: "4.0.0-preview2" });
  t.equal(await preview.exited, 1);
  t.match(preview.output.stderr, /ERR_SPARK_VERSION.*4\.0\.0-preview2 is a preview/);
  await serves(t, launchDaemon(t, { SPARK_NODE_SPARK_VERSION: "4.3.0-amzn-1" }));
});
