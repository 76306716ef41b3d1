import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { col, expr, functions as F, lit, SparkSession, udf, Window } from "spark-node";
import { scratchFolder } from "../../support/scratch.js";

const values = async (df) => (await df.collect()).map(Object.values);

export default async (t, spark) => {
  const folder = scratchFolder();
  const sales = spark.createDataFrame(
    [
      { shop: "a", day: 1, amount: 10 },
      { shop: "a", day: 2, amount: 30 },
      { shop: "b", day: 1, amount: null },
    ],
    "shop string, day int, amount int",
  );

  await t.test("session", async (t) => {
    const again = await SparkSession.builder().config("my.setting", 7).getOrCreate();
    t.equal(again, spark);
    t.equal(spark.conf.get("my.setting"), "7");
    spark.conf.unset("my.setting");
    t.equal(spark.conf.get("my.setting", undefined), undefined);
    t.equal(spark.conf.get("spark.sql.artifact.isolation.enabled"), "false");
    t.throws(() => spark.conf.set("spark.node.memroy", "1g"), { code: "ERR_INVALID_SETTING" });
    t.strictSame(await values(spark.range(10, 0, -4, 2)), [[10n], [6n], [2n]]);
  });

  await t.test("schema, show and explain", async (t) => {
    t.strictSame(sales.columns, ["shop", "day", "amount"]);
    t.has(sales.schema.fields[1], { name: "day", type: { kind: "int" } });
    const printed = t.capture(console, "log");
    await sales.select(F.repeat("shop", 30).as("s")).show(1, { truncate: 5 });
    sales.explain();
    sales.printSchema();
    const [table, plan, schema] = printed.args().map(([text]) => text);
    t.match(table, "+-----+\n|    s|\n+-----+\n|aa...|\n+-----+\nonly showing top 1 row");
    t.match(plan, "== Physical Plan ==");
    t.match(schema, "|-- day: integer");
  });

  await t.test("column operators", async (t) => {
    const [day, shop] = [col("day"), col("shop")];
    const cases = [
      [day.plus(1).minus(2).multiply(3).mod(2).negate(), -1],
      [day.divide(4), 0.5],
      [day.gt(1).and(day.geq(2)).and(day.lt(3)).and(day.leq(2)), true],
      [day.equalTo(1).or(day.notEqual(2)).not(), true],
      [day.eqNullSafe(null), false],
      [day.bitwiseOR(5).bitwiseAND(6).bitwiseXOR(1), 7],
      [day.between(1, 2).and(day.isin(2, 3)).and(day.isNotNull()), true],
      [day.isNull().or(day.isNaN()), false],
      [shop.like("a%").and(shop.ilike("A")).and(shop.rlike("^a$")), true],
      [shop.contains("a").and(shop.startsWith("a")).and(shop.endsWith(shop)), true],
      [lit("spark").substr(2, 3), "par"],
      [day.cast("decimal(3,1)"), "2.0"],
      [F.when(day.equalTo(1), "one").when(day.equalTo(2), "two").otherwise("many"), "two"],
      [lit([5, 6]).getItem(1), 6],
      [lit({ a: 1, b: 2 }).withField("c", day).dropFields("a"), { b: 2, c: 2 }],
      [lit({ a: 1 }).getField("a"), 1],
      [expr("day * 100"), 200],
    ];
    const df = sales.filter("day = 2").select(...cases.map(([column], i) => column.alias(`c${i}`)));
    t.strictSame(await values(df), [cases.map(([, expected]) => expected)]);
  });

  await t.test("joins, groups and windows", async (t) => {
    const shops = spark.createDataFrame([{ shop: "a", city: "Oslo" }], "shop string, city string");
    const running = Window.partitionBy("shop")
      .orderBy(col("day").asc())
      .rowsBetween(Window.unboundedPreceding, Window.currentRow);
    const df = sales
      .withColumn("total", F.sum("amount").over(running))
      .join(F.broadcast(shops), "shop", "left")
      .groupBy("city")
      .agg(F.max("total").as("top"), F.count("*").as("n"))
      .orderBy(col("city").desc_nulls_last());
    t.strictSame(await values(df), [
      ["Oslo", 40n, 2n],
      [null, null, 1n],
    ]);
    const byDay = sales.groupBy("shop").pivot("day", [1, 2]).sum("amount").na.fill(0);
    t.strictSame(await byDay.sort("shop").first(), { shop: "a", 1: 10n, 2: 30n });
    const on = sales.col("shop").equalTo(shops.col("shop"));
    t.strictSame(await values(sales.join(shops, on, "left_anti")), [["b", 1, null]]);
  });

  await t.test("each transformation is one of Spark's", async (t) => {
    const same = ["shop", "day", "amount"];
    const results = [
      ...["union", "unionByName", "intersect", "intersectAll", "except", "exceptAll"].map(
        (name) => [sales[name](sales), same],
      ),
      [sales.where(col("day").gt(0)).distinct().dropDuplicates("shop").offset(1).limit(5), same],
      [sales.repartition(3).repartition(2, "shop").repartition("day").coalesce(1), same],
      [sales.sortWithinPartitions("day").sample(1, 7).alias("s").hint("coalesce", 1), same],
      [sales.na.drop().na.drop("all", ["day"]).na.fill({ amount: 1 }).na.fill("x", ["shop"]), same],
      [sales.persist("DISK_ONLY").unpersist().cache().unpersist(), same],
      [sales.drop("day", sales.col("amount")).withColumnRenamed("shop", "s"), ["s"]],
      [sales.withColumns({ x: lit(1) }).toDF("a", "b", "c", "d"), ["a", "b", "c", "d"]],
      [sales.selectExpr("day + 1 as next").crossJoin(spark.range(1)), ["next", "id"]],
      [sales.unpivot(["shop"], ["day", "amount"], "k", "v"), ["shop", "k", "v"]],
      [sales.select(F.posexplode(F.array("day")).as("i", "x")), ["i", "x"]],
      [sales.rollup("shop").count(), ["shop", "count"]],
      [sales.cube("shop").avg("day"), ["shop", "avg(day)"]],
      [sales.groupBy().min("day").agg(F.count("*").as("n")), ["n"]],
      [sales.describe("day"), ["summary", "day"]],
    ];
    t.strictSame(
      results.map(([df]) => df.columns),
      results.map(([, columns]) => columns),
    );
  });

  await t.test("files and views", async (t) => {
    const path = join(folder, "sales 2020");
    await sales.write.option("header", true).partitionBy("shop").csv(path);
    await t.rejects(sales.write.format("json").save(path), { errorClass: "PATH_ALREADY_EXISTS" });
    const read = spark.read.options({ header: true }).schema("day int, amount int");
    read.csv(join(path, "shop=a"), join(path, "shop=b")).createOrReplaceTempView("sales_read");
    t.equal(await spark.table("sales_read").count(), 3);
    spark.sql("drop view sales_read");
  });

  await t.test("a function in a streaming query", async (t) => {
    const input = join(folder, "stream");
    mkdirSync(input);
    const seen = spark.accumulator();
    const shout = udf((line) => (seen.add(1), line.toUpperCase()), "string");
    const query = spark.readStream
      .text(input)
      .select(shout("value").as("line"))
      .writeStream.format("memory")
      .queryName("shouted")
      .option("checkpointLocation", join(folder, "checkpoint"))
      .trigger({ processingTime: "50 milliseconds" })
      .start();
    for (const word of ["one", "two"]) {
      writeFileSync(join(folder, word), word);
      renameSync(join(folder, word), join(input, word));
      await query.processAllAvailable();
    }
    t.strictSame(await values(spark.table("shouted")), [["ONE"], ["TWO"]]);
    t.equal(seen.value, 2);
    await t.rejects(query.awaitTermination({ signal: AbortSignal.timeout(50) }), {
      code: "ERR_CANCELLED",
    });
    t.ok(query.isActive, "cancelling the wait leaves the query running");
    t.match(query.lastProgress, { id: query.id, name: query.name });
    await Promise.all([query.awaitTermination(), query.stop()]);
    t.notOk(query.isActive);
    spark.sql("drop view shouted");
  });
};
