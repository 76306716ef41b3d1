// What a Spark line could break. test/spark/streams has the restarts, the kills and the errors.
import { functions, statefulUdf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { rejection } from "../../support/rejection.js";
import { isAtLeast } from "../../support/spark.js";
import { fileStream, gate } from "../../support/streams.js";

const SETTINGS = {
  "spark.sql.shuffle.partitions": 1,
  "spark.sql.execution.arrow.maxRecordsPerBatch": 2,
};

export default (t, spark) => withSettings(spark, SETTINGS, () => streams(t, spark));

async function streams(t, spark) {
  await t.test("state, a computed key, a watermark and a timeout", async (t) => {
    const count = statefulUdf(
      (key, rows, state) => {
        const kept = (state.value ??= { count: 2n ** 62n, bytes: Uint8Array.of(0, 128, 255) });
        kept.count += BigInt(rows.length);
        if (key.k === "A" && !state.hasTimedOut) state.expireAt(new Date(5000));
        const call = [JSON.stringify(key), ...rows.map((row) => Object.keys(row) + row.k)];
        const facts = [kept.count - 2n ** 62n, kept.bytes, +state.watermark, state.hasTimedOut];
        return [{ text: [...call, ...facts].join(" ") }];
      },
      "text string not null",
      { state: "count bigint, bytes binary", outputMode: "update", timeout: "eventTime" },
    );
    const stream = fileStream(spark, "k string, at timestamp");
    stream.add(...[..."aaabb"].map((k) => ({ k, at: 9 })));
    const keys = stream
      .read()
      .withWatermark("at", "1 second")
      .groupBy(functions.upper("k").as("k"));
    t.strictSame(
      (await stream.drain(keys.apply(count))).map(({ text }) => text),
      [
        '{"k":"A"} k,ata k,ata k,ata 3 0,128,255 0 false',
        '{"k":"B"} k,atb k,atb 2 0,128,255 0 false',
        '{"k":"A"} 3 0,128,255 8000 true',
      ],
    );
  });

  await t.test(
    "its rows have any type, can be shuffled, and may be the state itself",
    async (t) => {
      const text = isAtLeast("4.0") ? "string collate utf8_lcase" : "string";
      const fields = `n int, v vector, s ${text}`;
      const running = statefulUdf(
        function* (_key, rows, state) {
          state.value = { n: 0, v: [1, 2.5], s: "A" };
          for (const _row of rows) yield (state.value.n++, state.value);
        },
        fields,
        { state: fields, outputMode: "update" },
      );
      const stream = fileStream(spark, "k int");
      stream.add(...[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9].map((k) => ({ k })));
      const rows = stream.read().groupBy("k").apply(running).repartition(1);
      const shown = rows.selectExpr("concat_ws(' ', n, string(v), s = 'a') text");
      const rest = `[1.0,2.5] ${isAtLeast("4.0")}`;
      t.strictSame((await stream.drain(shown)).map(({ text }) => text).sort(), [
        ...Array(10).fill(`1 ${rest}`),
        `2 ${rest}`,
      ]);
    },
  );

  await t.test("foreachBatch is stopped, and then fails, on one batch", async (t) => {
    const stream = fileStream(spark, "n int");
    stream.add({ n: 1 });
    const { open, opened } = gate();
    let ending;
    const stopped = stream.start(stream.read(), async (df) => {
      const sleeping = df.selectExpr("reflect('java.lang.Thread', 'sleep', 600000L * n)").collect();
      open();
      ending = await rejection(sleeping);
    });
    await opened;
    await Promise.all([stopped.awaitTermination(), stopped.stop()]);
    t.equal(ending.code, "ERR_CANCELLED", "stop() cancels its action, and waits for it");

    const error = new RangeError("no");
    const seen = [];
    const failed = stream.start(stream.read(), async (df, batchId) => {
      df.createOrReplaceTempView("micro_batch");
      seen.push(batchId, ...(await spark.sql("select n from micro_batch").collect()));
      throw error;
    });
    t.equal(await rejection(failed.awaitTermination()), error);
    t.strictSame(seen, [0n, { n: 1 }], "the stopped batch was not committed");
    spark.sql("drop view micro_batch");
  });
}
