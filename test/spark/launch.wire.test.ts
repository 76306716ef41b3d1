// The settings that change how a worker is launched, or what is on the wire.
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { groupUdf, tableUdf, udf } from "spark-node";
import { withOperator } from "../support/operator.js";
import { eventually, exists, sparkProcesses } from "../support/processes.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";
import { isAtLeast, sparkLine, startSession } from "../support/spark.js";

const ENCRYPTED = {
  "spark.authenticate": "true",
  "spark.authenticate.secret": "a secret",
  "spark.io.encryption.enabled": "true",
};
const IPV6 = { "spark.driver.extraJavaOptions": "-Djava.net.preferIPv6Addresses=true" };
const UNIX_SOCKETS = {
  "spark.python.unix.domain.socket.enabled": "true",
  "spark.python.unix.domain.socket.dir": scratchFolder(),
};

async function withSession(name, config, more) {
  await t.test(name, { timeout: 300_000 }, async (t) => {
    const spark = await startSession(config);
    const prices = await spark.broadcast(new Map([[1n, "one"]]));
    const suffix = await spark.broadcast("!".repeat(200_000));
    const calls = spark.accumulator();
    const look = udf((id) => {
      calls.add(1);
      return { pid: process.pid, word: `${prices.value.get(id)}${suffix.value.length}` };
    }, "pid int, word string");
    const rows = await spark.range(0, 3, 1, 3).select(look("id").as("r")).select("r.*").collect();
    t.same(
      rows.map(({ word }) => word),
      ["undefined200000", "one200000", "undefined200000"],
    );
    t.equal(calls.value, 3);
    t.equal(new Set(rows.map(({ pid }) => pid)).size, 3, "a worker for each task");

    const quit = udf(() => process.exit(3), "int", { name: "quit" });
    const error = await rejection(spark.range(0, 1, 1, 1).select(quit()).collect());
    t.match(error.message, /^quit ended its worker with exit code 3/);

    await more(t, spark);
    const started = sparkProcesses();
    await spark.stop();
    await eventually(() => !started.some(({ pid }) => exists(pid)), "every process to end");
  });
}

/** The worker has written its last byte and gone, while Spark has most of them still to read. */
async function slowReader(t, spark) {
  const big = udf((id) => String(id % 10n).repeat(100_000), "string");
  const texts = spark.range(0, 100, 1, 1).select("id", big("id").as("s"));
  const slowly = texts.selectExpr(
    "s",
    "reflect('java.lang.Thread', 'sleep', 10L + id * 0) as pause",
  );
  const [row] = await slowly
    .selectExpr("sum(length(s)) as bytes", "count(pause) as rows")
    .collect();
  t.strictSame(row, { bytes: 10_000_000n, rows: 100n });
}

/** Each of these works or is ignored, or is refused by name. */
async function sessionSettings(t, spark) {
  spark.conf.set("spark.sql.pyspark.udf.profiler", "perf");
  spark.conf.set("spark.sql.pyspark.worker.logging.enabled", true);
  spark.conf.set("spark.sql.execution.pyspark.udf.faulthandler.enabled", true);
  spark.conf.set("spark.sql.execution.arrow.pythonUDF.columnarInput.enabled", true);
  spark.conf.set("spark.sql.execution.arrow.maxBytesPerBatch", 16);
  const next = udf(async (n) => (await sleep(1), n + 1n), "bigint");
  const size = groupUdf((_key, rows) => rows.map(({ n }) => ({ n })), "n bigint");
  spark.udf.register(
    "twice",
    tableUdf((n) => [{ n }, { n }], "n bigint"),
  );
  const doubled = spark.sql("select n from range(0, 5, 1, 1), lateral twice(id)");
  const grouped = doubled
    .select(next(next("n").plus(1)).as("n"))
    .groupBy("n")
    .apply(size);
  t.strictSame(await grouped.selectExpr("sum(n) as sum").collect(), [{ sum: 50n }]);

  spark.conf.set("spark.sql.execution.arrow.maxRecordsPerOutputBatch", 1);
  const sliced = spark
    .sql("select count_if(n = id) same from range(0, 5, 1, 1), lateral twice(id)")
    .collect();
  if (["4.1", "4.2"].includes(sparkLine))
    t.match((await rejection(sliced)).message, "maxRecordsPerOutputBatch");
  else t.strictSame(await sliced, [{ same: 10n }]);

  spark.conf.set("spark.sql.execution.pyspark.python", "python3");
  t.throws(() => next("id"), { code: "ERR_UNSUPPORTED_SETTING" });
  spark.conf.unset("spark.sql.execution.pyspark.python");

  spark.conf.set("spark.sql.execution.arrow.compression.codec", "zstd");
  const count = () => spark.range(0, 1, 1, 1).select(next("id").as("n")).filter("n = 1").count();
  t.equal(await withOperator(spark, true, count), 1, "our operator does not compress");
  const compressed = withOperator(spark, false, count);
  if (!isAtLeast("4.1")) t.equal(await compressed, 1, "this line has no compression");
  else
    t.match((await rejection(compressed)).message, "spark.sql.execution.arrow.compression.codec");
}

const NO_DAEMON = { "spark.python.use.daemon": "false", ...ENCRYPTED };
const NO_REUSE = { "spark.python.worker.reuse": "false", ...ENCRYPTED };

const PIPELINED = { "spark.python.udf.pipelined.enabled": "true" };

// Each kind of socket meets each way of launching. Lines before 4.1 ignore the Unix setting.
const [first, second] =
  sparkLine === "4.1" || sparkLine === "4.3" ? [IPV6, UNIX_SOCKETS] : [UNIX_SOCKETS, IPV6];
await withSession("no daemon", { ...NO_DAEMON, ...first }, slowReader);
await withSession("no reuse", { ...NO_REUSE, ...PIPELINED, ...second }, sessionSettings);
