// Vectors, geometries and geographies, each way apart, against Spark's own functions.
import { aggregateUdf, col, expr, groupUdf, tableUdf, udf, vectorUdf, Window } from "spark-node";
import { activeDriver } from "../../../src/driver/jvm/driver.js";
import { withSettings } from "../../columns/spark-support.js";
import { withOperator } from "../../support/operator.js";
import { isAtLeast, isOperatorOn } from "../../support/spark.js";

const POINT = "0101000000000000000000F03F0000000000000040";
const wkb = new Uint8Array(Buffer.from(POINT, "hex"));
const DENSE = { type: 1, size: null, indices: null, values: [1, 2.5] };
const SPARSE = { type: 0, size: 4, indices: [1, 3], values: [5, -6] };

/** One row, with `value` as its column `x`, from each kind of function. */
function fromEachKind(spark, value, type) {
  const one = spark.range(0, 1, 1, 1);
  const aggregate = aggregateUdf({ init: () => 0, add: () => 0, finish: () => value }, type);
  const rows = () => [{ x: value }];
  spark.udf.register("special_rows", tableUdf(rows, `x ${type}`));
  return {
    scalar: one.select(udf(() => value, type)().as("x")),
    vector: one.select(vectorUdf(() => [value], type)("id").as("x")),
    nested: one
      .select(udf(() => ({ all: [null, value] }), `all array<${type}>`)().as("s"))
      .selectExpr("s.all[1] x"),
    aggregate: one.groupBy("id").agg(aggregate("id").as("x")),
    window: one.select(aggregate("id").over(Window.partitionBy("id")).as("x")),
    group: one.groupBy("id").apply(groupUdf(rows, `x ${type}`)),
    table: spark.sql("SELECT * FROM special_rows()"),
    given: spark.createDataFrame(rows(), `x ${type}`),
  };
}

async function judge(t, frames, check, expected) {
  for (const [kind, frame] of Object.entries(frames)) {
    const found = await frame.selectExpr(`${check} y`).collect().catch(String);
    t.strictSame(found, [{ y: expected }], kind);
  }
}

export default async (t, spark) => {
  const one = spark.range(0, 1, 1, 1);
  const shown = udf(
    (value) => JSON.stringify(value, (_, it) => (it instanceof Uint8Array ? [...it] : it)),
    "string",
  );

  await t.test("a vector", async (t) => {
    const frames = fromEachKind(spark, Float32Array.of(1, 2.5), "vector");
    if (!isAtLeast("4.1")) {
      for (const kind of ["table", ...(isOperatorOn ? [] : ["scalar", "vector", "nested"])]) {
        await t.rejects(frames[kind].collect(), { message: /#a-vector-result-before/ }, kind);
        delete frames[kind];
      }
    }
    // A cast to text prints MLlib's own object.
    await judge(t, frames, "string(x)", "[1.0,2.5]");
    const sparse = one.select(udf(() => SPARSE, "vector")().as("x"));
    await withOperator(spark, true, () =>
      judge(t, { sparse }, "string(x)", "(4,[1,3],[5.0,-6.0])"),
    );

    const { gateway, session } = activeDriver();
    const numbers = spark.sql("SELECT array(1d, 2.5d) a");
    numbers.createOrReplaceTempView("numbers");
    const table = session.call("table", "numbers");
    const toVector = gateway.class("org.apache.spark.ml.functions");
    table
      .call("withColumn", "x", toVector.call("array_to_vector", table.call("col", "a")))
      .call("createOrReplaceTempView", "vectors");
    const arrived = spark.table("vectors").select(shown("x").as("text"), "x");
    t.strictSame(await arrived.collect(), [{ text: JSON.stringify(DENSE), x: DENSE }]);
  });

  if (!isAtLeast("4.1")) {
    return t.throws(
      () => one.select(udf(() => null, "geometry")()),
      /geometry/i,
      "this line has none",
    );
  }
  await withSettings(spark, { "spark.sql.geospatial.enabled": "true" }, async () => {
    const check = "concat_ws(' ', typeof(x), st_srid(x), hex(st_asbinary(x)))";

    await t.test("a geometry or geography as a result", async (t) => {
      const frames = fromEachKind(spark, { srid: 3857, wkb }, "geometry(3857)");
      await judge(t, frames, check, `geometry(3857) 3857 ${POINT}`);
      for (const type of ["geography(4326)", "geography(any)", "geometry(any)"]) {
        const scalar = one.select(udf(() => ({ srid: 4326, wkb }), type)().as("x"));
        await judge(t, { [type]: scalar }, check, `${type} 4326 ${POINT}`);
      }
    });

    await t.test("a geometry or geography as an argument", async (t) => {
      const shapes = one.select(
        expr(`st_setsrid(st_geomfromwkb(X'${POINT}'), 3857)`).as("a"),
        expr(`array(st_geogfromwkb(X'${POINT}'), null)`).as("b"),
      );
      const shape = (srid) => JSON.stringify({ srid, wkb: [...wkb] });
      for (const isOn of [true, false]) {
        const texts = shapes.select(shown("a").as("a"), shown(col("b")).as("b"));
        const found = await withOperator(spark, isOn, () => texts.collect());
        t.strictSame(found, [{ a: shape(3857), b: `[${shape(4326)},null]` }]);
      }
      const rows = [{ a: { srid: 3857, wkb }, b: [{ srid: 4326, wkb }, null] }];
      t.strictSame(await shapes.collect(), rows);
      for await (const row of shapes.toLocalIterator()) t.strictSame([row], rows);
    });
  });
};
