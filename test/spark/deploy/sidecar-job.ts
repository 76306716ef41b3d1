import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sparkFile, udf } from "spark-node";
import { z } from "zod";
import { descendants, eventually } from "../../support/processes.js";
import { rejection } from "../../support/rejection.js";
import { scratchFolder } from "../../support/scratch.js";
import { QUICK_JVM, startSession } from "../../support/spark.js";

/** What Spark's scripts and the relay call. The Apache Spark image has them all. */
const TOOLS =
  "bash sh java env cat cp rm date sleep timeout id dirname basename ls ps uname grep head chmod readlink setsid getconf".split(
    " ",
  );

function pathWithoutNode() {
  const folder = scratchFolder();
  for (const tool of TOOLS) {
    const found = process.env.PATH.split(":")
      .map((dir) => join(dir, tool))
      .find(existsSync);
    if (found) symlinkSync(found, join(folder, tool));
  }
  return folder;
}

/** A job on a cluster whose executor has no Node, and keeps its files in `hidden`. */
export async function sidecarJob(t, { sidecar, dir, hidden }) {
  const notes = join(hidden, "notes.txt");
  writeFileSync(notes, "from --files");
  process.env.SPARK_LOCAL_DIRS = hidden;
  const spark = await startSession({
    "spark.master": "local-cluster[1,1,1024]",
    "spark.executor.extraJavaOptions": QUICK_JVM,
    "spark.executorEnv.PATH": pathWithoutNode(),
    "spark.files": notes,
    "spark.python.task.killTimeout": "100ms",
    "spark.node.sidecar": dir,
  });
  t.teardown(() => spark.stop());

  const words = await spark.broadcast(["zero", "one", "two"]);
  const text = z.string().trim();
  const look = udf((id) => {
    console.log(`looked up ${id}`);
    const note = readFileSync(sparkFile("notes.txt"), "utf8");
    return {
      word: text.parse(` ${words.value[id]}`),
      note,
      seesExecutor: existsSync(notes),
      pid: process.pid,
      parent: process.ppid,
    };
  }, "word string, note string, seesExecutor boolean, pid int, parent int");
  const lookUp = () => spark.range(0, 3, 1, 3).select(look("id").as("r")).select("r.*").collect();
  const rows = await lookUp();
  t.match(
    rows,
    ["zero", "one", "two"].map((word) => ({ word, note: "from --files", seesExecutor: false })),
  );
  t.equal(new Set(rows.map(({ pid }) => pid)).size, 1, "one worker is reused");

  const executor = descendants().find(({ command }) =>
    command.includes("CoarseGrainedExecutorBackend"),
  );
  const programs = descendants(executor.pid).map(({ command }) => command.split(" ")[0]);
  t.same(new Set(programs), new Set(["bash", "cat"]), "the executor runs no Node");
  const [, path] = /(?:^|\0)PATH=([^\0]*)/.exec(
    readFileSync(`/proc/${executor.pid}/environ`, "utf8"),
  );
  t.notOk(
    path.split(":").some((folder) => existsSync(join(folder, "node"))),
    "and has none on its PATH",
  );
  const printed = () =>
    readFileSync(`/proc/${executor.pid}/cwd/stderr`, "utf8").includes("looked up 2");
  t.ok(await eventually(printed, "the worker's output in the executor's stderr"));

  const busy = () => sidecar.metric('workers{state="busy"}');
  const cancel = new AbortController();
  const spin = udf(() => {
    for (;;);
  }, "int");
  const cancelled = rejection(
    spark.range(0, 1, 1, 1).select(spin()).collect({ signal: cancel.signal }),
  );
  await eventually(busy, "the endless task to start");
  cancel.abort();
  await cancelled;
  await eventually(async () => !(await busy()), "the endless task to be killed");
  const [after] = await lookUp();
  t.not(after.pid, rows[0].pid, "the next job has a new worker");

  await spark.stop();
  await eventually(() => readdirSync(dir).length === 2, "the executor's files to be removed");
  return after;
}
