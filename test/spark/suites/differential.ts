// Random plans must give the same rows with identity functions at random places as without them.
// SEED and PLANS choose other plans, and more.
import fc from "fast-check";
import { join } from "node:path";
import { udf, vectorUdf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { scratchFolder } from "../../support/scratch.js";

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.PLANS ?? 10);

// Every relation has the columns k int, n bigint and s string. K«…», N«…» and S«…» mark a place of
// that column's type where a function may go.
const SOURCES = [
  "SELECT k, n, s FROM stored",
  "SELECT K«k» k, N«n» n, S«S«s»» s FROM stored",
  "SELECT K«int(id % 9)» k, id n, S«string(N«id» % 4)» s FROM range(0, 40, 1, 3)",
];
const UNARY = [
  (a) => `SELECT K«k» k, N«N«n» + K«k»» n, S«concat(S«s», 'x')» s FROM (${a})`,
  (a) => `SELECT * FROM (${a}) WHERE N«n» % 3 != 0 OR S«s» IS NULL`,
  (a) => `SELECT K«k» k, N«sum(N«n»)» n, max(S«s») s FROM (${a}) GROUP BY k`,
  (a) => `SELECT DISTINCT K«k» k, N«n % 5» n, s FROM (${a})`,
  (a) => `SELECT k, N«sum(N«n») OVER (PARTITION BY K«k» ORDER BY S«s»)» n, s FROM (${a})`,
  (a) => `SELECT * FROM (${a}) ORDER BY N«n» DESC, K«k», s LIMIT 25`,
  (a) => `SELECT k, N«e» n, s FROM (${a}) LATERAL VIEW explode(array(N«n», 1)) AS e`,
  (a) => `SELECT /*+ REPARTITION(3, k) */ k, CASE WHEN K«k» > 4 THEN N«n» END n, s FROM (${a})`,
];
const BINARY = [
  (a, b) => `SELECT * FROM (${a}) UNION ALL SELECT K«k», n, S«s» FROM (${b})`,
  (a, b) => `SELECT * FROM (${a}) EXCEPT ALL SELECT k, N«n», s FROM (${b})`,
  ...["INNER", "LEFT", "FULL"].map(
    (kind) => (a, b) =>
      `SELECT K«l.k» k, N«l.n + r.n» n, S«r.s» s FROM (${a}) l ${kind} JOIN (${b}) r
       ON K«l.k» = K«r.k» AND N«l.n» % 2 = r.n % 2`,
  ),
  (a, b) => `SELECT * FROM (${a}) WHERE K«k» IN (SELECT K«k» FROM (${b}) WHERE N«n» > 9)`,
  (a, b) =>
    `SELECT * FROM (${a}) l WHERE EXISTS (SELECT 1 FROM (${b}) r WHERE r.k = l.k AND N«r.n» > 9)`,
  (a, b) => `SELECT k, N«n + N«(SELECT max(N«n») FROM (${b}))»» n, s FROM (${a})`,
];

function arbitraryPlan(depth) {
  const source = fc.constantFrom(...SOURCES);
  if (depth === 0) return source;
  const inner = arbitraryPlan(depth - 1);
  const build = ([shape, ...inputs]) => shape(...inputs);
  return fc.oneof(
    fc.tuple(fc.constantFrom(...UNARY), inner).map(build),
    fc.tuple(fc.constantFrom(...BINARY), inner, fc.oneof(source, inner)).map(build),
  );
}

export default async (t, spark) => {
  const path = join(scratchFolder(), "stored");
  const columns = ["int(nullif(id % 11, 3)) k", "id * 7 % 60 n", "nullif(string(id % 6), '2') s"];
  await spark
    .range(0, 60, 1, 2)
    .selectExpr(...columns)
    .write.parquet(path);
  spark.read.parquet(path).createOrReplaceTempView("stored");
  for (const [mark, type] of Object.entries({ K: "int", N: "bigint", S: "string" })) {
    spark.udf.register(
      `row${mark}`,
      udf((value) => value, type),
    );
    spark.udf.register(
      `vector${mark}`,
      vectorUdf((values) => values, type),
    );
  }

  const cases = fc.record({
    plan: arbitraryPlan(3),
    calls: fc.infiniteStream(fc.constantFrom("", "row", "row", "vector")),
    settings: fc.record({
      "spark.sql.adaptive.enabled": fc.boolean(),
      "spark.sql.autoBroadcastJoinThreshold": fc.constantFrom(-1, 1e7),
      "spark.sql.execution.arrow.maxRecordsPerBatch": fc.constantFrom(7, 10_000),
    }),
  });
  const rowsOf = async (sql) =>
    (await spark.sql(sql).collect()).map((row) => Object.values(row).map(String).join()).sort();

  for (const { plan, calls, settings } of fc.sample(cases, { seed, numRuns, unbiased: true })) {
    const fill = (call) =>
      plan.replaceAll(/([KNS])«/g, (_, mark) => `${call(mark)}(`).replaceAll("»", ")");
    const called = fill((mark) => calls.next().value.replace(/.+/, `$&${mark}`));
    await withSettings(spark, settings, async () => {
      t.strictSame(
        await rowsOf(called),
        await rowsOf(fill(() => "")),
        called.replaceAll(/\s+/g, " "),
      );
    });
  }
};
