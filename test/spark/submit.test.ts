// How jobs start and end. The jobs are in a project of their own, which uses the built package.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { agentOptions, withNoexec } from "../support/hosts.js";
import { QUICK_CONF, ROOT, run, sparkEnv } from "../support/spark.js";

const BIN = join(ROOT, "bin/spark-node");
const QUICK = Object.entries(QUICK_CONF).flatMap(([key, value]) => ["--conf", `${key}=${value}`]);

const project = mkdtempSync(join(tmpdir(), "my project "));
const temp = join(project, "temp");
cpSync(join(ROOT, "test/fixtures/jobs"), project, { recursive: true });
writeFileSync(join(project, "package.json"), "{}");
mkdirSync(temp);
mkdirSync(join(project, "node_modules"));
symlinkSync(ROOT, join(project, "node_modules/spark-node"));
process.on("exit", () => rmSync(project, { recursive: true }));

const env = { ...(await sparkEnv()), TMPDIR: temp, TSX_DISABLE_CACHE: "1" };
env.SPARK_SUBMIT_OPTS += ` "-Djava.io.tmpdir=${temp}"`;
const inProject = { cwd: project, env };

function isRunning(pid) {
  const { stdout } = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" });
  return /^\s*[^Z\s]/.test(stdout);
}

/** The JVM, the daemon and a worker, as the jobs print them. */
async function leavesNothing(t, stdout, { atOnce }) {
  const [jvm, ...others] = /pids (\d+) (\d+) (\d+)/.exec(stdout).slice(1);
  const leftovers = () => readdirSync(temp).filter((name) => !name.startsWith("tsx-"));
  if (atOnce) t.strictSame([isRunning(jvm), leftovers()], [false, []]);
  const remains = () => [...[jvm, ...others].filter(isRunning), ...leftovers()];
  for (let turn = 0; turn < 300 && remains().length > 0; turn++) await sleep(100);
  t.strictSame(remains(), [], "no process or file is left");
}

await t.test(
  "a CommonJS job that handles Ctrl-C, then throws, and never stops Spark",
  async (t) => {
    const options = ["--master", "local[1]", "--files", "note.txt", "--conf", "spark.mine=a b"];
    const args = [BIN, "submit", ...QUICK, ...options, "throws.ts", "--name", "c d"];
    const { code, stdout, stderr } = await run(process.execPath, args, inProject);
    t.equal(code, 1);
    t.strictSame(JSON.parse(stdout.split("\n")[1]), {
      args: ["--name", "c d"],
      settings: ["throws.ts", "local[1]", "a b", "true"],
      file: "a note\n",
      interrupted: "ERR_CANCELLED",
    });
    t.match(stderr, /UNRESOLVED_COLUMN.*\n.*throws\.ts:\d+/);
    t.notMatch(stderr, /WARN|INFO|Stage \d/, "Spark itself is quiet");
    await leavesNothing(t, stdout, { atOnce: true });
  },
);

await t.test("on a terminal: the progress bar, and Ctrl-C", async (t) => {
  const pty = "import pty, os, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
  const args = ["-c", pty, process.execPath, BIN, "submit", ...QUICK, "endless.ts"];
  const terminal = spawn("python3", args, { ...inProject, timeout: 200_000 });
  let screen = "";
  let pressed = false;
  terminal.stdout.on("data", (chunk) => {
    screen += chunk;
    if (!pressed && /endless[^]*\[Stage \d+:>/.test(screen)) pressed = terminal.stdin.write("\x03");
  });
  const [code] = await once(terminal, "close");
  t.strictSame([pressed, code], [true, 130], screen);
  await leavesNothing(t, screen, { atOnce: true });
});

await t.test("under plain tsx: a JVM is killed, and then the job is", async (t) => {
  const args = ["--import", import.meta.resolve("tsx"), "killed.mts", JSON.stringify(QUICK_CONF)];
  const { signal, stdout, stderr } = await run(process.execPath, args, inProject);
  t.equal(signal, "SIGKILL", stderr);
  t.match(
    stdout,
    "ERR_JVM_EXITED ERR_JVM_EXITED\nERR_SESSION_STOPPED ERR_BROADCAST_DESTROYED 1 5 2\n",
  );
  await leavesNothing(t, stdout, { atOnce: false });
});

await t.test(
  "the example job, on a cluster that encrypts, isolates, forbids programs and has an agent",
  async (t) => {
    const example = join(ROOT, "examples/validate-orders");
    const options = [
      "--master",
      "local-cluster[1,1,1024]",
      "--conf",
      "spark.io.encryption.enabled=true",
      ...["--conf", "spark.sql.artifact.isolation.enabled=true"],
      ...["--conf", `spark.executorEnv.NODE_OPTIONS=${agentOptions()}`],
    ];
    const job = [join(example, "job.ts"), join(example, "orders.csv"), join(project, "orders")];
    const args = [BIN, "submit", ...QUICK, ...options, ...job];
    const env = await sparkEnv();
    // This is where a local cluster's executors work.
    const command = withNoexec(join(env.SPARK_HOME, "work"), process.execPath, args);
    const { code, stdout, stderr } = await run(...command, { ...inProject, env });
    t.equal(code, 0, stderr);
    t.match(stdout, /^3 orders rejected\n/);
    t.strictSame(
      stdout.match(/^\| +\d.*/gm).map((row) => row.replace(/ /g, "")),
      [
        "|1|ada@example.com|DE|19.90|Europe|",
        "|3|kei@example.org|JP|1200.00|Asia|",
        "|6|lee@example.com|US|42.00|Americas|",
      ],
    );
  },
);
