// test/spark/aggregates has many more queries, on a cluster.
import { aggregateUdf } from "spark-node";
import { planOf } from "../../support/operator.js";
import { behavesAsCount, keepsNulls } from "../aggregates/like-count.js";
import { MAIN, NULLS } from "../aggregates/queries.js";

export default async (t, spark) => {
  await t.test("an aggregateUdf behaves as count does", (t) => behavesAsCount(t, spark, MAIN));

  await t.test("a null result stays null", (t) => keepsNulls(t, spark, NULLS));

  await t.test("merge folds before the shuffle", async (t) => {
    const plan = await planOf(spark, spark.sql("SELECT merged(v) n FROM facts"));
    t.match(plan, /NodeAggregate merged.*Exchange.*NodeFold merged/s);
  });

  await t.test("a list keeps its nulls through a cast, and as the result of no rows", async (t) => {
    const list = aggregateUdf({ init: () => [1, null], add: (same) => same }, "array<int>");
    spark.udf.register("listed", list);
    const lists = spark.sql(`
      SELECT cast(listed(k) AS array<bigint>) cast,
        first((SELECT listed(v) FROM facts f WHERE f.k = n.k + 9)) empty FROM names n`);
    t.strictSame(await lists.collect(), [{ cast: [1n, null], empty: [1, null] }]);
  });
};
