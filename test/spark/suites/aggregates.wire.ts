// test/spark/aggregates has many more queries, on a cluster.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { aggregateUdf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { cli } from "../../support/cli.js";
import { planOf } from "../../support/operator.js";
import { scratchFolder } from "../../support/scratch.js";
import { behavesAsCount, keepsNulls, passesOverFiller } from "../aggregates/like-count.js";
import { MAIN, NULLS } from "../aggregates/queries.js";

export default async (t, spark) => {
  await t.test("an aggregateUdf behaves as count does", (t) => behavesAsCount(t, spark, MAIN));

  await t.test("a null result stays null", (t) => keepsNulls(t, spark, NULLS));

  await t.test("a function sees only real rows", (t) => passesOverFiller(t, spark));

  await t.test("a field of a result, from a struct that is pruned elsewhere", async (t) => {
    const last = aggregateUdf({ init: () => ({ y: 0n }), add: (_, { y }) => ({ y }) }, "y long");
    spark.udf.register("last_of", last);
    const nested = "SELECT named_struct('x', id, 'y', id + 1) p FROM range(3, 4) DISTRIBUTE BY 1";
    const query = `SELECT last_of(p).y y, max(p.x) x FROM (${nested})`;
    t.strictSame(await spark.sql(query).collect(), [{ y: 4n, x: 3n }]);
  });

  await t.test("a failed aggregate is captured in this line's form", async (t) => {
    const folder = scratchFolder();
    const add = (n, id) => (id < 5n ? n : JSON.parse("five"));
    const failing = aggregateUdf({ init: () => 0, add }, "int");
    const settings = {
      "spark.node.capture.dir": folder,
      "spark.sql.execution.arrow.maxRecordsPerBatch": 2,
    };
    await withSettings(spark, settings, () =>
      t.rejects(spark.range(0, 9, 1, 1).agg(failing("id")).collect(), { message: /is saved/ }),
    );
    const { stderr } = await cli(["replay", join(folder, readdirSync(folder)[0])]);
    t.match(stderr, /\(5n\) threw SyntaxError/);
  });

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
