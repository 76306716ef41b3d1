import { readFileSync } from "node:fs";
import { col, expr, functions, lit, taskContext, udf } from "spark-node";
import { rejection } from "../../support/rejection.js";

export default async function (t, spark) {
  const greeting = "hello";
  const greet = udf((name: string) => `${greeting} ${name}`, "string");

  await t.test("a million rows in 8 partitions agree with concat", async (t) => {
    const names = spark.range(0, 1_000_000, 1, 8).selectExpr("concat('n', id) as name");
    const worker = udf(() => process.pid, "int", { deterministic: false });
    const [totals] = await names
      .select(
        greet("name").as("ours"),
        functions.concat(lit("hello "), col("name")).as("own"),
        worker().as("pid"),
      )
      .selectExpr("count_if(ours = own) as same", "count(distinct pid) as workers")
      .collect();
    t.equal(totals.same, 1_000_000n);
    t.ok(totals.workers <= 3n, "workers are reused from task to task");
  });

  await t.test("several, nested, registered, and without arguments", async (t) => {
    const twice = udf((n: bigint) => n * 2n, "bigint");
    const text = udf((a, b) => `${a}/${b}`, "string");
    const seven = udf(() => 7, "int");
    spark.udf.register("greet", greet);
    const rows = await spark
      .range(0, 2, 1, 1)
      .select(
        twice(twice("id")).as("chain"),
        text(twice("id"), "id").as("mixed"),
        seven().as("none"),
        expr("greet(greet(cast(id as string)))").as("sql"),
      )
      .collect();
    t.strictSame(rows, [
      { chain: 0n, mixed: "0/0", none: 7, sql: "hello hello 0" },
      { chain: 4n, mixed: "2/1", none: 7, sql: "hello hello 1" },
    ]);
    t.strictSame(
      await spark.range(0, 3, 1, 1).select(seven().as("n")).collect(),
      Array(3).fill({ n: 7 }),
    );
  });

  await t.test("a thrown error names the function, the row and the line", async (t) => {
    const shout = udf((name: string, n: number) => name.toUpperCase().repeat(n), "string", {
      name: "shout",
    });
    const names = spark.sql("select * from values ('a', 1), (null, 2) t(name, n)");
    const error = await rejection(names.select(shout("name", "n")).collect());
    const lines = readFileSync(new URL(import.meta.url), "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes("name.toUpperCase()")) + 1;
    t.equal(error.code, "ERR_FUNCTION_FAILED");
    t.match(error.message, /^shout\(null, 2\) threw TypeError/);
    t.match(error.message, `scalar.wire.ts:${line}:`);
    t.match(error.message, /Argument 1 was null.*skipNulls/);
  });

  await t.test("skipNulls, name and deterministic", async (t) => {
    const length = udf((text: string) => text.length, "int", { skipNulls: true, name: "size_of" });
    const sized = spark.sql("select * from values ('ab'), (null) t(s)").select(length("s"));
    t.strictSame(await sized.collect(), [{ "size_of(s)": 2 }, { "size_of(s)": null }]);

    // Spark would push the filter under the projection, and so call a deterministic one twice.
    let calls = 0;
    const next = udf(() => ++calls, "int", { deterministic: false });
    const numbered = spark.range(0, 4, 1, 1).select(next().as("n")).filter("n % 2 = 0");
    t.strictSame(await numbered.collect(), [{ n: 2 }, { n: 4 }]);
  });

  await t.test("the worker's zone is the session's, from task to task", async (t) => {
    const offset = udf(
      () => `${taskContext().timeZone} ${new Date(0).getTimezoneOffset()}`,
      "string",
    );
    t.teardown(() => spark.conf.set("spark.sql.session.timeZone", "UTC"));
    for (const [zone, minutes] of [
      ["America/Los_Angeles", 480],
      ["+05:30", -330],
      ["UTC", 0],
    ]) {
      spark.conf.set("spark.sql.session.timeZone", zone);
      t.strictSame(await spark.range(0, 1, 1, 1).select(offset().as("z")).collect(), [
        { z: `${zone} ${minutes}` },
      ]);
    }
  });
}
