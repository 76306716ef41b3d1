// What crosses between the driver and the JVM, by calls that differ from line to line.
import { col, functions as F, lit, Timestamp, udf } from "spark-node";

export default async (t, spark) => {
  await t.test("literals and bound parameters are exact", async (t) => {
    const scalars = [
      [null, "void", null],
      [true, "boolean", true],
      ["it's a\\n\n\r\0 😀 ' or 1=1 --", "string"],
      [-(2 ** 31), "int"],
      [2 ** 31, "bigint", 2n ** 31n],
      [0.1, "double"],
      [NaN, "double"],
      [-Infinity, "double"],
      [1e300, "double"],
      [1n, "bigint"],
      [-(2n ** 63n), "bigint"],
      [10n ** 37n + 1n, "decimal(38,0)", String(10n ** 37n + 1n)],
      [
        new (class {
          toExponential = () => "-1.234567890123456789005e+19";
        })(),
        "decimal(22,2)",
        "-12345678901234567890.05",
      ],
      [Uint8Array.of(9, 0, 10, 255).subarray(1), "binary"],
      [new Date(-1), "timestamp", Timestamp.fromEpochMicros(-1000n)],
      [Timestamp.fromEpochMicros(253402300799999999n), "timestamp"],
    ];
    const exact = (value) =>
      value?.epochMicros ?? (value instanceof Uint8Array ? [...value] : value);
    const expected = scalars.map(([given, , back = given]) => exact(back));
    const given = scalars.map(([value]) => value);
    const frames = [
      spark.range(1).select(...given.map((value, i) => lit(value).as(`c${i}`))),
      spark.sql(`select ${given.map((_, i) => `? as c${i}`)}`, given),
      spark.sql(
        `select ${given.map((_, i) => `:p${i} as c${i}`)}`,
        Object.fromEntries(given.map((value, i) => [`p${i}`, value])),
      ),
    ];
    for (const df of frames) {
      t.strictSame(Object.values(await df.first()).map(exact), expected);
      const types = df.schema.fields.map(({ type }) => type.kind);
      t.strictSame(
        types,
        scalars.map(([, type]) => type.split("(")[0]),
      );
    }
    const nested = { list: [1, null], map: new Map([[1, { a: "x" }]]) };
    t.strictSame(await spark.range(1).select(lit(nested).as("v")).first(), { v: nested });
  });

  await t.test("built-ins", async (t) => {
    const cases = [
      [F.round(F.pow("n", 0.5), 2), 1.41],
      [F.lpad("s", 5, "."), "..a,b"],
      [F.concat_ws("-", "s", F.upper(col("s")), 7), "a,b-A,B-7"],
      [F.array_contains(F.split("s", ","), "b"), true],
      [F.from_json(lit('{"a":1}'), "a int"), { a: 1 }],
      [F.from_csv("s", "x string", { sep: ";" }), { x: "a,b" }],
      [F.to_json(F.struct("n"), { pretty: false }), '{"n":2}'],
      [F.coalesce(null, "n"), 2],
      [F.transform(lit([10, 20]), (x, i) => x.plus(i)), [10, 21]],
      [F.filter(lit([1, 2]), (x) => F.exists(lit([2, 3]), (y) => y.equalTo(x))), [2]],
      [F.aggregate(lit([1, 2]), 0, (sum, x) => sum.plus(x)), 3],
    ];
    const df = spark
      .sql("select 2 as n, 'a,b' as s")
      .select(...cases.map(([column], i) => column.as(`c${i}`)));
    t.strictSame(
      Object.values(await df.first()),
      cases.map(([, expected]) => expected),
    );
  });

  await t.test("rows keep their order through many batches, both ways", async (t) => {
    const rows = Array.from({ length: 25_000 }, (_, id) => ({ id, text: `é${id}` }));
    const df = spark.createDataFrame(rows.values(), "id int, text varchar(9)");
    t.equal(JSON.stringify(await df.collect()), JSON.stringify(rows));
    const slowFirst = udf(async (id) => {
      if (id === 0n) await new Promise((resolve) => setTimeout(resolve, 300));
      return id;
    }, "long");
    const table = await spark.range(0, 4, 1, 4).select(slowFirst("id").as("id")).toArrow();
    t.strictSame([...table.getChild("id")], [0n, 1n, 2n, 3n]);
  });

  await t.test("no rows, and declared types that Arrow does not carry", async (t) => {
    const empty = spark.createDataFrame([], "id int, wait interval hour");
    t.has(empty.schema.fields[1].type, { from: "hour", to: "hour" });
    t.strictSame(await empty.collect(), []);
    const table = await empty.toArrow();
    t.strictSame([table.numRows, table.schema.names], [0, ["id", "wait"]]);
    t.throws(() => spark.createDataFrame([{ id: 1 }, { id: 1.5 }], "id int"), {
      code: "ERR_VALUE_MISMATCH",
      message: /row at index 1.* 1\.5/s,
    });
  });

  await t.test("two columns of one name", async (t) => {
    const df = spark.sql("select 1 as id, 'x' as id");
    await t.rejects(df.collect(), { code: "ERR_DUPLICATE_FIELD", message: /"id".*toDF/ });
    const table = await df.toArrow();
    t.strictSame([table.getChildAt(0).get(0), table.getChildAt(1).get(0)], [1, "x"]);
  });

  await t.test("toLocalIterator computes a partition at a time", async (t) => {
    const computed = spark.accumulator();
    const count = udf((id) => (computed.add(1), id), "long");
    const seen = [];
    for await (const { id } of spark
      .range(0, 8, 1, 4)
      .select(count("id").as("id"))
      .toLocalIterator()) {
      seen.push([Number(id), computed.value]);
      if (id === 2n) break;
    }
    t.strictSame(seen, [
      [0, 2],
      [1, 2],
      [2, 4],
    ]);

    spark.conf.set("spark.sql.execution.arrow.useLargeVarTypes", true);
    t.teardown(() => spark.conf.unset("spark.sql.execution.arrow.useLargeVarTypes"));
    const texts = [];
    const df = spark.createDataFrame([{ s: "a" }, { s: "b" }], "s string").repartition(3);
    for await (const { s } of df.toLocalIterator()) texts.push(s);
    t.strictSame(texts.sort(), ["a", "b"], "with empty partitions and large strings");
  });
};
