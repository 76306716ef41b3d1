import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { batchUdf, udf } from "spark-node";
import { sqlPage, withOperator } from "../../support/operator.js";
import { eventually } from "../../support/processes.js";
import { applySettings } from "../../columns/spark-support.js";
import { rejection } from "../../support/rejection.js";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast } from "../../support/spark.js";

export default async (t, spark) => {
  const ids = (count) => spark.range(0, count, 1, 1);
  const values = async (frame, column) =>
    (await frame.select(column.as("r")).collect()).map(({ r }) => r);
  const setForTest = (t, settings) => t.teardown(applySettings(spark, settings));

  await t.test(
    "a row that throws, does not fit, cannot be read or never ends is captured",
    async (t) => {
      const check = (text) => {
        if (text === "slow") /(a+)+$/.test(`${"a".repeat(60)}!`);
        return text === "wide" ? 2 ** 40 : JSON.parse(text);
      };
      const texts = spark
        .sql("SELECT explode(array('1', '😀', 'wide', string(X'E9'), 'slow', '2')) AS text")
        .coalesce(1);
      const rows = await values(
        texts,
        udf(check, "int", { onError: "capture", timeout: 1500 })("text"),
      );
      t.strictSame(
        rows.map(({ value, error }) => value ?? error.code),
        [
          1,
          "ERR_FUNCTION_FAILED",
          "ERR_VALUE_MISMATCH",
          "ERR_UNREPRESENTABLE_VALUE",
          "ERR_TIMEOUT",
          2,
        ],
      );
      t.ok(rows[1].error.message.isWellFormed());
    },
  );

  await t.test("calls stay in flight from one batch to the next, in order", async (t) => {
    setForTest(t, { "spark.sql.execution.arrow.maxRecordsPerBatch": 10 });
    let highest = 0;
    // The first row ends only once a row of the second batch has begun.
    const waits = async (id) => {
      highest = Math.max(highest, Number(id));
      while (id === 0n && highest < 10) await sleep(5);
      return id;
    };
    const expected = Array.from({ length: 35 }, (_, id) => BigInt(id));
    t.strictSame(await values(ids(35), udf(waits, "long", { concurrency: 4 })("id")), expected);
    t.strictSame(
      await values(ids(35), batchUdf(async (all) => all, "long", { size: 4 })("id")),
      expected,
    );
    const never = udf((id) => (id === 0n ? new Promise(() => {}) : id), "long");
    t.equal((await rejection(values(ids(35), never("id")))).code, "ERR_NEVER_SETTLES");
  });

  await t.test("a loop after an await is stopped, and the next task is whole", async (t) => {
    const spins = async (id) => {
      await sleep(1);
      while (id === 1n);
      return id;
    };
    const f = udf(spins, "long", { timeout: 1000, onError: "null" });
    t.strictSame(await values(ids(4), f("id")), [0n, null, 2n, 3n]);
    t.strictSame(await values(ids(1), f("id")), [0n]);
  });

  await t.test("Spark's SQL page counts failures and retries", async (t) => {
    const odd = udf((id) => (id % 2n ? JSON.parse("") : 0), "int", { onError: "null", retries: 1 });
    await withOperator(spark, true, () => values(ids(4), odd("id")));
    t.match(Object.values(sqlPage()), [{ "rows that failed": "2", retries: "2" }]);
  });

  await t.test("too many errors fail the task", async (t) => {
    const odd = udf((id) => (id % 2n ? "odd" : 0), "int", { onError: "null", maxErrorRate: 0.1 });
    t.equal((await rejection(values(ids(200), odd("id")))).code, "ERR_TOO_MANY_ERRORS");
  });

  await t.test("a profile is in this file's lines", async (t) => {
    const folder = scratchFolder();
    setForTest(t, { "spark.node.profile.dir": folder });
    function spin() {
      let sum = 0;
      for (const end = process.cpuUsage().user + 300_000; process.cpuUsage().user < end;) sum++;
      return sum;
    }
    const line = Number(/wire\.ts:(\d+)/.exec(new Error().stack)[1]);
    await values(ids(1), udf(spin, "int")());
    const [file] = readdirSync(folder);
    const { nodes } = JSON.parse(readFileSync(join(folder, file), "utf8"));
    t.match(file, /^stage-\d+-partition-0-.*\.cpuprofile$/);
    t.match(nodes.find(({ callFrame }) => callFrame.url === import.meta.url)?.callFrame, {
      lineNumber: line - 6,
    });
  });

  if (!isAtLeast("4.1")) return;

  await t.test("a worker that is killed for being stuck names its row", async (t) => {
    setForTest(t, {
      "spark.sql.execution.pyspark.udf.idleTimeoutSeconds": "5s",
      "spark.sql.execution.pyspark.udf.killOnIdleTimeout": true,
    });
    const stuck = udf((id) => id === 2n && /(a+)+$/.test(`${"a".repeat(60)}!`), "boolean", {
      name: "stuck",
    });
    t.match(await rejection(values(ids(4), stuck("id"))), {
      message: /stuck\(2n\), row 3 of partition 0, lost its worker/,
    });
  });

  await t.test("python_worker_logs() has what a function prints", async (t) => {
    setForTest(t, { "spark.sql.pyspark.worker.logging.enabled": true });
    await values(
      ids(1),
      udf(() => (console.log("héllo"), console.error("oops"), 1), "int", { name: "talks" })(),
    );
    const query =
      "SELECT level, logger, msg, context['func_name'] AS name, ts IS NOT NULL AS dated FROM python_worker_logs() ORDER BY level";
    const logged = async () =>
      ((rows) => rows.length === 2 && rows)(await spark.sql(query).collect());
    t.strictSame(await eventually(logged, "the two lines"), [
      { level: "ERROR", logger: "stderr", msg: "oops", name: "talks", dated: true },
      { level: "INFO", logger: "stdout", msg: "héllo", name: "talks", dated: true },
    ]);
  });
};
