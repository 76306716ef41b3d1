import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { unzipSync } from "fflate";
import { statefulUdf } from "spark-node";
import { runUntil, shown, VALUE } from "../../fixtures/formats/checkpointed.js";
import { jsonLines } from "../../support/cli.js";
import { eventually, processesWithVariable } from "../../support/processes.js";
import { rejection } from "../../support/rejection.js";
import { folderWith, scratchFolder } from "../../support/scratch.js";
import { ROOT, sparkEnv } from "../../support/spark.js";
import { fileStream, STORE_SETTING, STORES } from "../../support/streams.js";
import { SCHEMA, totalsWith } from "./totals.js";

/** 500 keys, whose totals pass what a number holds exactly. */
const part = (seed) =>
  Array.from({ length: 1500 }, (_, i) => ({ k: (i * 7 + seed) % 500, n: 2 ** 52 + i * seed + 1 }));

/** Starts killed-job.ts, ends it with `end` in the middle of a batch, and gives its streams. */
export async function interruptedJob(spark, end) {
  const [root, mark] = [scratchFolder(), randomUUID()];
  const streams = Object.keys(STORES).map((name) => fileStream(spark, SCHEMA, join(root, name)));
  for (const stream of streams) for (const seed of [1, 2]) stream.add(...part(seed));
  const script = fileURLToPath(new URL("killed-job.ts", import.meta.url));
  const env = { ...(await sparkEnv()), STARTED_BY: mark };
  const job = spawn(process.execPath, ["--import", "tsx", script, root], { env, cwd: ROOT });
  const closed = once(job, "close");
  let [stdout, stderr] = ["", ""];
  job.stdout.on("data", (text) => (stdout += text));
  job.stderr.on("data", (text) => (stderr += text));
  const isReady = () => {
    if (job.exitCode !== null) throw new Error(`The job ended early:\n${stderr}`);
    return stdout === "ready\nready\n";
  };
  await eventually(isReady, "both queries' second batches", 400).catch((error) => {
    job.kill();
    throw error;
  });
  const started = () => processesWithVariable("STARTED_BY", mark);
  end(
    job,
    started().find(({ command }) => /^\S*java .*SparkSubmit/.test(command)),
  );
  const [code] = await closed;
  await eventually(() => started().length === 0, "every process to end");
  return { streams, code, stderr };
}

/** One checkpoint of each store lives through every kind of restart. */
export async function restarts(t, spark) {
  const { streams } = await interruptedJob(spark, (job, jvm) => {
    process.kill(jvm.pid, "SIGKILL");
    job.kill("SIGKILL");
  });
  for (const [index, [name, store]] of Object.entries(STORES).entries()) {
    await t.test(name, async (t) => {
      const stream = streams[index];
      spark.conf.set(STORE_SETTING, store);
      const written = jsonLines(readFileSync(join(stream.folder, "written"), "utf8"));
      const latest = new Map(
        written.map(({ k, total, count }) => [k, { k, total: BigInt(total), count }]),
      );
      const run = (f) => stream.drain(stream.read().groupBy("k").apply(f));
      const check = async (f, what) => {
        const rows = await run(f);
        for (const { k, total, count } of rows) latest.set(k, { k, total, count });
        spark.read.schema(SCHEMA).json(stream.input).createOrReplaceTempView("input");
        const sql = "select k, sum(n) total, int(count(*)) count from input group by k order by k";
        const actual = [...latest.values()].sort((a, b) => a.k - b.k);
        t.strictSame(actual, await spark.sql(sql).collect(), what);
        return rows;
      };

      t.equal((await check(totalsWith(), "a killed driver")).length, 500, "one batch ran again");
      const offsets = readFileSync(join(stream.checkpoint, "offsets/0"), "utf8");
      t.match(offsets, store);

      stream.add(...part(3));
      const retried = await check(totalsWith({ isDoomed: true }), "killed workers");
      t.ok(retried.every(({ attemptNumber }) => attemptNumber === 1));

      // Only new keys, so no stored value gives the change away.
      stream.add({ k: 1000, n: 1 }, { k: 1001, n: 1 }, { k: 1002, n: 1 });
      t.match(await rejection(run(totalsWith({ state: "total bigint, calls int" }))), {
        code: "ERR_STATE_TYPE_CHANGED",
        message: /as "struct<total:bigint,calls:int>".* holds "struct<total:bigint,count:int>"/,
      });

      stream.add(...part(4));
      const rewritten = statefulUdf(
        async function* (key, rows, state) {
          const kept = (state.value ??= { total: 0n, count: 0 });
          for (const row of rows) [kept.total, kept.count] = [kept.total + row.n, kept.count + 1];
          yield { ...key, ...kept, isNew: true };
        },
        "isNew boolean, k int, count int, total bigint",
        { state: "STRUCT<total: LONG COMMENT 'the sum', count: INTEGER>", outputMode: "update" },
      );
      await check(rewritten, "new code, with the same type spelt another way");
    });
  }
  spark.conf.unset(STORE_SETTING);
}

export async function storedCheckpoints(t, spark) {
  const zip = readFileSync(join(ROOT, "test/fixtures/formats/checkpoint_1.zip"));
  const folder = folderWith(unzipSync(zip));
  for (const name of Object.keys(STORES)) {
    t.strictSame(
      await runUntil(spark, join(folder, name), 4n),
      [
        { key: 2n, state: "undefined", hasTimedOut: false },
        { key: 3n, state: "undefined", hasTimedOut: false },
        { key: 0n, state: shown(VALUE), hasTimedOut: true },
      ],
      `${name}: the exact value, and its timeout`,
    );
  }
}
