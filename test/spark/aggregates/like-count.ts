import { aggregateUdf, udf } from "spark-node";
import * as udfs from "./udfs.js";
import { VIEWS, withFunction } from "./queries.js";

/** Each row as text, in order. Columns may share a name. */
export async function linesOf(frame) {
  const rows = await frame.toDF(...frame.columns.map((_, at) => `c${at}`)).collect();
  return rows.map((row) => Object.values(row).map(String).join()).sort();
}

export async function behavesAsCount(t, spark, queries) {
  for (const view of VIEWS) await spark.sql(view).collect();
  for (const name of ["whole", "merged"]) spark.udf.register(name, udfs[name]);
  for (const [title, query] of Object.entries(queries)) {
    const expected = await linesOf(spark.sql(withFunction(query, "count")));
    for (const name of ["whole", "merged"]) {
      const found = await (async () => linesOf(spark.sql(withFunction(query, name))))().catch(
        String,
      );
      t.strictSame(found, expected, `${title}, ${name}`);
    }
  }
}

export async function keepsNulls(t, spark, queries) {
  spark.udf.register("vacant", aggregateUdf({ init: () => 7, add: () => null }, "int"));
  spark.udf.register(
    "same",
    udf((value) => value, "int"),
  );
  for (const [title, query] of Object.entries(queries)) {
    const builtIn = query.replaceAll("F(v)", "if(count(nvl(v, 0)) = 0, 7, null)");
    const found = await linesOf(spark.sql(withFunction(query, "vacant")));
    t.strictSame(found, await linesOf(spark.sql(builtIn)), title);
  }
}

/** Beside DISTINCT, Spark adds groups of nulls, on which these would fail. */
export async function passesOverFiller(t, spark) {
  const longest = { init: () => -Infinity, add: (most, text) => Math.max(most, text.length) };
  spark.udf.register("longest", aggregateUdf(longest, "int"));
  spark.udf.register("longest_merged", aggregateUdf({ ...longest, merge: Math.max }, "int"));
  const query = `SELECT k, F(s), F(string(id)) FILTER (WHERE id > 20), count(DISTINCT v) FROM facts GROUP BY k
    UNION ALL SELECT count(DISTINCT k), F(s), F(DISTINCT string(id)), count(DISTINCT v) FROM facts`;
  const builtIn = query.replaceAll(/F\((DISTINCT )?(s|string\(id\))\)/g, "max(length($2))");
  const expected = await linesOf(spark.sql(builtIn));
  for (const name of ["longest", "longest_merged"])
    t.strictSame(await linesOf(spark.sql(withFunction(query, name))), expected, name);
}
