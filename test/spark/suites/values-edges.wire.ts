// Results that do not fit, types that Arrow carries only in part, and types that are refused.
import { join } from "node:path";
import { col, expr, udf } from "spark-node";
import { TIME_TYPE, withSettings } from "../../columns/spark-support.js";
import { withOperator } from "../../support/operator.js";
import { folderWith } from "../../support/scratch.js";
import { isAtLeast, sparkLine } from "../../support/spark.js";

export default async (t, spark) => {
  const one = spark.range(0, 1, 1, 1);
  const giving = (value, ddl) => udf(() => value, ddl, { name: "give" })();
  const showing = udf((value) => JSON.stringify(value), "string");
  /** Each column as Spark's own text. */
  const texts = async (...columns) => {
    const named = one.select(...columns.map((column, at) => column.cast("string").as(`c${at}`)));
    return Object.values(await named.first());
  };

  await t.test("a wrong result names the function, path, value and type", async (t) => {
    const wrong = [
      ["abc", "int", /give.*"abc" does not fit the type int/s],
      [1.9, "int", /give.*1\.9 does not fit the type int/s],
      [2147483648, "int", /give.*2147483648 does not fit the type int/s],
      [NaN, "int", /give.*NaN does not fit the type int/s],
      [100, "decimal(2,1)", /give.*100 does not fit the type decimal\(2,1\)/s],
      [{ a: 1, b: 2, c: 3 }, "a int, b int", /give.*field c is not declared/s],
      [{ a: [{ b: "7" }] }, "a array<struct<b:double>>", /give.*"7" at \.a\[0\]\.b .* double/s],
    ];
    for (const [value, ddl, message] of wrong)
      await t.rejects(texts(giving(value, ddl)), { message });
  });

  await t.test("fields go by name, and other forms convert as Spark's casts do", async (t) => {
    const cases = [
      [{ b: "x", a: 1 }, "a int not null comment 'first', b string", "struct(1, 'x')"],
      [1.005, "decimal(5,2)", "cast(1.005d as decimal(5,2))"],
      ["-2.5", "decimal(5,0)", "cast('-2.5' as decimal(5,0))"],
      ["ab", "char(4)", "'ab  '"],
      ["ab  ", "varchar(3)", "'ab '"],
      [24, "interval year", "interval '2-0' year to month"],
      [3.6e9, "interval hour", "interval '0 01:00:00' day to second"],
      [{}, "struct<>", "struct()"],
      ...(isAtLeast("4.1") ? [["01:02:03.4", "time(1)", "time'01:02:03.4'"]] : []),
    ];
    const results = await withSettings(spark, TIME_TYPE, () =>
      texts(...cases.flatMap(([value, ddl, sql]) => [giving(value, ddl), expr(sql)])),
    );
    for (const [at, [, ddl]] of cases.entries()) t.equal(results[2 * at], results[2 * at + 1], ddl);
  });

  await t.test("a value between nested calls is what Spark would have stored", async (t) => {
    const kindOf = udf((value) => `${typeof value} ${value}`, "string");
    const inner = [giving(0.1, "float"), giving(1.005, "decimal(5,2)"), giving(7, "bigint")];
    t.strictSame(
      await texts(...[...inner, giving(undefined, "int")].map((column) => kindOf(column))),
      [`number ${Math.fround(0.1)}`, "string 1.01", "bigint 7", "object null"],
    );
    await t.rejects(texts(kindOf(giving(1.9, "int"))), { message: /give.*1\.9 does not fit/s });
  });

  await t.test("two columns of one name are intact by position, and refused by name", async (t) => {
    const [left, right] = [one.selectExpr("7 as id"), one.selectExpr("'x' as id")];
    const both = left.crossJoin(right);
    const pair = udf((first, second) => JSON.stringify([first, second]), "string");
    const { v } = await both.select(pair(left.col("id"), right.col("id")).as("v")).first();
    t.equal(v, '[7,"x"]');
    await t.rejects(both.collect(), { code: "ERR_DUPLICATE_FIELD", message: /"id".*Rename/ });
    const inStruct = both.select(showing(expr("struct(*)")).as("v")).first();
    // These lines number such fields before they send them.
    if (["4.0", "4.1"].includes(sparkLine))
      t.strictSame(await inStruct, { v: '{"id_0":7,"id_1":"x"}' });
    else await t.rejects(inStruct, { message: /Duplicated field names/ });
  });

  await t.test("local time is the session's", async (t) => {
    const clock = udf((time) => `${time.getHours()} ${time.getTimezoneOffset()}`, "string");
    const clocks = await withSettings(
      spark,
      { "spark.sql.session.timeZone": "America/Los_Angeles" },
      () =>
        texts(
          ...["-07:00", "-08:00"].map((zone) =>
            clock(expr(`timestamp'2015-11-01 01:30:00${zone}'`)),
          ),
        ),
    );
    t.strictSame(clocks, ["1 420", "1 480"]);
  });

  await t.test("a user-defined type arrives as its SQL type", async (t) => {
    const file = join(folderWith({ "points.txt": "1 1:0.5 3:2.5\n" }), "points.txt");
    const points = spark.read.format("libsvm").option("numFeatures", 3).load(file);
    const vector = { type: 0, size: 3, indices: [0, 2], values: [0.5, 2.5] };
    const row = await points.select(col("features"), showing("features").as("json")).first();
    t.strictSame(row, { features: vector, json: JSON.stringify(vector) });
  });

  await t.test("what has no exact JavaScript value is refused", async (t) => {
    await t.rejects(texts(showing(expr("cast(X'ff' as string)"))), { message: /not valid UTF-8/ });
    await withSettings(spark, { "spark.sql.legacy.allowNegativeScaleOfDecimal": "true" }, () =>
      t.rejects(texts(showing(expr("1E10BD"))), {
        message: /not support the type decimal\(1,-10\)/,
      }),
    );
  });

  if (isAtLeast("4.0")) {
    await t.test("Spark 4's variants and collations", async (t) => {
      const wide = Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`k${at}`, at]));
      const variant = one.select(giving(wide, "variant").as("v"));
      const found = await variant.selectExpr("variant_get(v, '$.k257', 'int') as n").first();
      t.strictSame(found, { n: 257 }, "Spark's search finds a field of a wide object");
      const typed =
        "to_variant_object(struct(date'2020-01-31' as d, 0.5f as f, timestamp_ntz'2020-01-31 01:02:03' as t))";
      t.strictSame(await texts(showing(expr(typed))), [
        '{"d":"2020-01-31","f":0.5,"t":"2020-01-31T01:02:03"}',
      ]);
      const collated = one.select(
        giving("a", "string collate utf8_lcase").as("a"),
        giving({ s: "a" }, "s string collate unicode_ci").as("b"),
      );
      const caseless = await collated
        .selectExpr(
          "array_contains(array(a), upper(a)) as a",
          "array_contains(array(b.s), upper(b.s)) as b",
        )
        .first();
      t.strictSame(caseless, { a: true, b: true }, "a result keeps its collation");
    });
  }

  if (!isAtLeast("4.1")) {
    await t.test("a type that this Spark lacks is refused by name", async (t) => {
      const lacking = isAtLeast("4.0") ? ["time"] : ["time", "variant", "interval"];
      for (const ddl of lacking) {
        await t.rejects(
          () => withOperator(spark, false, () => texts(giving(null, ddl))),
          { message: new RegExp(ddl, "i") },
          ddl,
        );
      }
      const interval = () => texts(giving({ months: 1, days: 2, microseconds: 3e6 }, "interval"));
      t.strictSame(
        await withOperator(spark, true, interval),
        ["1 months 2 days 3 seconds"],
        "our operator carries an interval on any line",
      );
    });
  }
};
