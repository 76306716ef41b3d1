import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { statefulUdf, taskContext, udf } from "spark-node";
import { rejection } from "../../support/rejection.js";
import { fileStream, gate } from "../../support/streams.js";

export async function callbacks(t, spark) {
  await t.test("one pass feeds JDBC and files, and a partial read does no harm", async (t) => {
    const calls = spark.accumulator();
    const firstSeen = statefulUdf(
      ({ n }, _rows, state) => {
        calls.add(1);
        const isNew = !state.value;
        state.value = true;
        return isNew ? [{ n }] : [];
      },
      "n int",
      { state: "boolean", outputMode: "append" },
    );
    const stream = fileStream(spark, "n int");
    const numbers = (from, to) => Array.from({ length: to - from }, (_, i) => ({ n: from + i }));
    for (const from of [0, 10, 20]) stream.add(...numbers(from, from + 20));
    const table = { url: "jdbc:derby:memory:streams;create=true", dbtable: "seen" };
    const files = join(stream.folder, "files");
    const groupOf = udf(() => taskContext().localProperties["sql.streaming.queryId"], "string");
    let queryId;
    const callback = async (df, batchId) => {
      if (batchId === 0n)
        return void ({ queryId } = await df.select(groupOf().as("queryId")).first());
      df.persist();
      await Promise.all([
        df.write.format("jdbc").options(table).mode("append").save(),
        df.write.mode("append").parquet(files),
      ]);
      await df.unpersist().count();
    };
    const query = stream.start(stream.read().groupBy("n").apply(firstSeen), callback, "append");
    await query.processAllAvailable();
    await query.stop();
    for (const written of [
      spark.read.format("jdbc").options(table).load(),
      spark.read.parquet(files),
    ]) {
      t.strictSame(await written.orderBy("n").collect(), numbers(20, 40));
    }
    t.equal(calls.value, 60, "one call for each key of each batch");
    t.equal(queryId, query.id, "the callback's jobs are the query's");
  });

  await t.test("a failure arrives as it was thrown", async (t) => {
    const stream = fileStream(spark, "n int");
    stream.add({ n: 1 });
    const failure = (callback) =>
      rejection(stream.start(stream.read(), callback).processAllAvailable());
    const own = await failure(function mine() {
      throw new Error("at once \ud83d");
    });
    t.match(own.stack, /^Error: at once .\n +at mine .*callbacks\.ts/);
    t.equal(await failure(() => Promise.reject(undefined)), undefined);
    t.match(await failure((df) => df.selectExpr("raise_error('bad row')").collect()), {
      code: "ERR_SPARK",
      message: /bad row/,
      stack: /callbacks\.ts/,
    });
  });

  await t.test("a callback that ignores stop() commits nothing", async (t) => {
    const stream = fileStream(spark, "n int");
    stream.add({ n: 1 });
    const [entered, released] = [gate(), gate()];
    const late = gate();
    const query = stream.start(stream.read(), async (df) => {
      entered.open();
      await released.opened;
      late.open(await rejection(df.count()));
    });
    await entered.opened;
    t.ok(await sleep(10, query.isActive), "the event loop is free meanwhile");
    await query.stop();
    released.open();
    t.match(await late.opened, { code: "ERR_CANCELLED" });
    await query.awaitTermination();
    t.strictSame(await stream.drain(stream.read()), [{ n: 1 }]);
  });

  await t.test("Ctrl-C in a job that listens for it leaves the query running", async (t) => {
    const stream = fileStream(spark, "n int");
    stream.add({ n: 1 });
    const [entered, heard] = [gate(), gate()];
    const slow = udf((n) => sleep(1500, n), "int");
    const rows = [];
    const query = stream.start(stream.read(), async (df) => {
      entered.open();
      rows.push(...(await df.select(slow("n").as("n")).collect()));
    });
    await entered.opened;
    await sleep(500);
    process.once("SIGINT", heard.open).emit("SIGINT", "SIGINT");
    await heard.opened;
    await query.processAllAvailable();
    t.strictSame(rows, [{ n: 1 }]);

    const ended = query.awaitTermination();
    await sleep(500);
    process.once("SIGINT", () => query.stop()).emit("SIGINT", "SIGINT");
    await ended;
    t.notOk(query.isActive, "a listener that stops it ends the wait with no error");
  });

  await t.test("mistakes", async (t) => {
    const writer = () => fileStream(spark, "n int").read().writeStream;
    const code = "ERR_INVALID_ARGUMENT";
    t.throws(() => writer().foreachBatch("write"), { code, message: /takes a function/ });
    t.throws(() => writer().foreachBatch(String).toTable("t"), { code, message: /names another/ });
    t.throws(() => writer().foreachBatch(String).start("out"), { code, message: /names another/ });
  });
}
