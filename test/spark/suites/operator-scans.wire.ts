// What our operator reads straight from a scan's vectors must be what Spark reads there.
import { join } from "node:path";
import { udf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { planOf, sqlPage, withOperator } from "../../support/operator.js";
import { scratchFolder } from "../../support/scratch.js";

const FILTERS_COLUMNS = /NodeEval .*\n *\+- NodeFilter .*\n *\+- (FileScan|BatchScan)/;
/** Each row group has other texts for the same ids, and `grown` outgrows its dictionary. */
const COLUMNS = [
  "id",
  "int(nullif(id % 5, 4)) n",
  "if(id % 7 = 0, null, repeat(concat('é', id div 3000, '-'), id % 4)) few",
  "concat('text ', if(id % 3000 < 1500, id % 3, id)) grown",
  "array(struct(string(id div 3000 + id % 2) a), null) list",
];
const SQL_TEXT = "concat_ws('|', id, few, grown, list[0].a)";

export default (t, spark) => withOperator(spark, true, () => suite(t, spark));

async function suite(t, spark) {
  const folder = scratchFolder();
  const made = spark.range(0, 12_000, 1, 1).selectExpr(...COLUMNS);
  await made.write
    .option("parquet.block.row.count.limit", 3000)
    .option("parquet.block.size", 16_384)
    .option("parquet.page.row.count.limit", 500)
    .option("parquet.dictionary.page.size", 1024)
    .parquet(join(folder, "parquet"));
  await made.write.orc(join(folder, "orc"));
  const read = (format = "parquet") => spark.read.format(format).load(join(folder, format));
  const text = udf(
    (id, few, grown, list) => [id, few, grown, list[0].a].filter((it) => it !== null).join("|"),
    "string",
  );
  const called = (df) => df.select(text("id", "few", "grown", "list").as("text"));
  const texts = async (df) => (await df.collect()).map((row) => row.text).join("\n");
  const agrees = async (t, df, name) => {
    const [ours, sparks] = [called(df), df.selectExpr(`${SQL_TEXT} text`)];
    t.ok((await texts(ours)) === (await texts(sparks)), name);
  };

  for (const [name, format, settings] of [
    ["Parquet", "parquet", { "spark.sql.parquet.columnarReaderBatchSize": 400 }],
    ["off the heap", "parquet", { "spark.sql.columnVector.offheap.enabled": true }],
    ["the second source API", "parquet", { "spark.sql.sources.useV1SourceList": "" }],
    ["ORC", "orc", {}],
  ]) {
    await t.test(`texts from a scan, whole and filtered: ${name}`, (t) =>
      withSettings(spark, settings, async () => {
        const filtered = read(format).filter("n < 3 AND id % 1000 < 700");
        t.match(await planOf(spark, called(filtered)), FILTERS_COLUMNS);
        await agrees(t, read(format), "whole");
        await agrees(t, filtered, "filtered");
      }),
    );
  }

  await t.test("a filter on columns keeps the rows that Spark's does", (t) =>
    withSettings(spark, { "spark.sql.ansi.enabled": true }, async () => {
      for (const condition of [
        "id % 2 = 2",
        "few IS NULL OR list[0].a = '2'",
        "n != 0 AND 6 / n > 2",
        "n = 0 OR 6 / n > 2",
      ]) {
        await agrees(t, read().filter(condition), condition);
      }
      await called(read().filter("id % 3 = 0")).collect();
      t.strictSame(sqlPage().NodeFilter, { "number of output rows": "4,000" });
    }),
  );

  await t.test("other filters stay Spark's", async (t) => {
    for (const df of [
      called(read().filter("rand(1) < 0.5")),
      called(read().filter("id < (SELECT max(id) FROM range(9))")),
      read()
        .filter("n = 1")
        .withColumn("text", text("id", "few", "grown", "list")),
    ]) {
      t.notMatch(await planOf(spark, df), /NodeFilter/);
    }
  });
}
