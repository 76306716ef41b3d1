import { readFileSync } from "node:fs";
import { join } from "node:path";
import { lit, sparkFile, taskContext, udf } from "spark-node";
import { folderWith } from "../../support/scratch.js";

export default async (t, spark) => {
  const run = async (column, partitions = 2) => {
    const rows = await spark.range(0, partitions, 1, partitions).select(column.as("v")).collect();
    return rows.map(({ v }) => v);
  };

  await t.test("two jobs with a table each", async (t) => {
    const words = await spark.broadcast(
      new Map([
        [0n, "zero"],
        [1n, "one"],
      ]),
    );
    const letters = await spark.broadcast(["a", "b"]);
    const word = udf((id) => words.value.get(id), "string");
    const letter = udf((id) => letters.value[id], "string");
    const appliedEarlier = word("id");
    t.strictSame(await Promise.all([run(appliedEarlier), run(letter("id"))]), [
      ["zero", "one"],
      ["a", "b"],
    ]);
    t.equal(words.value.get(1n), "one", "the driver reads it too");

    await words.destroy();
    await letters.unpersist();
    t.strictSame(await run(letter("id")), ["a", "b"]);
    const destroyed = { code: "ERR_BROADCAST_DESTROYED" };
    t.throws(() => word("id"), destroyed);
    t.throws(() => words.value, destroyed);
    await t.rejects(run(appliedEarlier), destroyed);
  });

  await t.test("a worker decodes a broadcast once", async (t) => {
    const inner = await spark.broadcast({ uses: 0 });
    const outer = await spark.broadcast({ inner });
    const use = udf(() => `${process.pid} ${++outer.value.inner.value.uses}`, "string");
    const uses = await run(use(), 24);
    t.equal(new Set(uses).size, 24, "no worker's count starts again");
    t.ok(uses.some((text) => text.endsWith(" 2")));
  });

  await t.test("a large closure", async (t) => {
    const squares = Float64Array.from({ length: 200_000 }, (_, i) => i * i);
    const last = udf((id) => squares.at(-1 - Number(id)), "double");
    const nextId = async () => {
      const probe = await spark.broadcast(0);
      await probe.destroy();
      return Number(/\d+/.exec(await probe.destroy().catch(({ message }) => message)));
    };
    const before = await nextId();
    const [first, second] = [last("id"), last(lit(0))];
    t.equal((await nextId()) - before - 1, 1, "goes as one broadcast, however often it is applied");
    t.strictSame(await run(first.minus(second)), [0, 199_998 ** 2 - 199_999 ** 2]);
  });

  await t.test("accumulators", async (t) => {
    const [rows, halves] = [spark.accumulator(), spark.accumulator()];
    const count = udf((id) => {
      rows.add(1);
      halves.add(0.5);
      if (id < 0) throw new Error("a failed task adds nothing");
      return id;
    }, "long");
    await spark.range(0, 1000, 1, 4).select(count("id")).write.format("noop").mode("append").save();
    t.strictSame([rows.value, halves.value], [1000, 500]);
    await t.rejects(spark.range(3, -2, -1, 1).select(count("id")).collect(), {
      code: "ERR_FUNCTION_FAILED",
    });
    rows.add(-1);
    t.strictSame([rows.value, halves.value], [999, 500]);
  });

  await t.test("files and the task's context", async (t) => {
    spark.addFile(join(folderWith({ "stop words.txt": "the" }), "stop words.txt"));
    const describe = udf(() => {
      const { partitionId, attemptNumber, cpus, timeZone, taskAttemptId } = taskContext();
      const text = readFileSync(sparkFile("stop words.txt"), "utf8");
      return [text, partitionId, attemptNumber, cpus, timeZone, typeof taskAttemptId].join();
    }, "string");
    t.strictSame(await run(describe()), ["the,0,0,1,UTC,bigint", "the,1,0,1,UTC,bigint"]);
  });
};
