// Each trap of docs/spark-traps.md that a TypeScript job meets: avoided, or named with a way round.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import {
  aggregateUdf,
  cogroupUdf,
  col,
  expr,
  functions,
  groupUdf,
  partitionUdf,
  sparkFile,
  tableUdf,
  udf,
  Window,
} from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { cli } from "../../support/cli.js";
import { rejection } from "../../support/rejection.js";
import { folderWith, scratchFolder } from "../../support/scratch.js";
import { isAtLeast, sparkLine } from "../../support/spark.js";

const valuesOf = async (frame) => (await frame.collect()).map((row) => Object.values(row)[0]);

export default async (t, spark) => {
  const rows = [
    { k: "a", v: 1, w: 2 },
    { k: "b", v: 3, w: 4 },
  ];
  const frame = spark.createDataFrame(rows, "k string, v int, w int");

  await t.test("positional parameters keep their order", async (t) => {
    for (const count of [4, 5, 40]) {
      const values = Array.from({ length: count }, (_, at) => (at % 3 ? at : `it's ? :n ${at}`));
      const query = `select ${values.map((_, at) => `? as c${at}`)}`;
      t.strictSame(Object.values(await spark.sql(query, values).first()), values);
    }
    const lists = spark.sql("select array(?, ?) a, from_json(?, 'array<int>') b", [1, 2, "[3]"]);
    t.strictSame(await lists.first(), { a: [1, 2], b: [3] }, "as Spark 3.5 needs arrays");
    t.throws(() => spark.sql("select ?", [[1, 2.5]]), {
      errorClass: sparkLine === "4.0" ? "UNBOUND_SQL_PARAMETER" : "INVALID_SQL_ARG",
      message: /mixes types.*from_json/,
    });
    t.throws(() => spark.sql("select ?, ?, ?, ?, ?, ?", [1, 2, 3, 4, 5]), {
      errorClass: "UNBOUND_SQL_PARAMETER",
    });
  });

  await t.test("a collation holds at any depth of a result or of given rows", async (t) => {
    const type = "`a.b` map<string collate unicode, array<struct<s: string collate utf8_lcase>>>";
    const value = { "a.b": new Map([["k", [{ s: "a" }]]]) };
    const nested = () => frame.limit(1).select(udf(() => value, type)().as("r"));
    if (!isAtLeast("4.0")) return void t.throws(nested, /collate/, "and 3.5 does not drop it");
    const check = "array(collation(map_keys(`a.b`)[0]), collation(map_values(`a.b`)[0][0].s))";
    for (const typed of [nested().select("r.*"), spark.createDataFrame([value], type)]) {
      t.match(await valuesOf(typed.selectExpr(check)), [[/UNICODE$/, /UTF8_LCASE$/]]);
      t.strictSame(await typed.collect(), [value]);
    }
    const list = udf(() => ["a"], "array<string collate unicode_ci>");
    const listed = frame.select(list().as("list")).selectExpr("list[0] = 'A'");
    t.strictSame(await valuesOf(listed), [true, true]);
  });

  if (isAtLeast("4.0"))
    await t.test("every kind can give a collation", async (t) => {
      const [type, one] = ["string collate utf8_lcase", frame.limit(1)];
      const [schema, give] = [`s ${type}`, () => [{ s: "a" }]];
      const scalar = udf(() => "a", type);
      const aggregate = aggregateUdf({ init: () => "a", add: (text, _n) => text }, type);
      spark.udf.register("collated", scalar);
      spark.udf.register("collated_rows", tableUdf(give, schema));
      const results = {
        scalar: one.select(scalar().as("s")),
        sql: spark.sql("select collated() as s"),
        aggregate: one.agg(aggregate("v").as("s")),
        window: one.select(aggregate("v").over(Window.partitionBy("k")).as("s")),
        table: spark.sql("select * from collated_rows()"),
        partition: one.mapPartitions(partitionUdf(give, schema)),
        group: one.groupBy("k").apply(groupUdf(give, schema)),
        cogroup: one.groupBy("k").cogroup(one.groupBy("k")).apply(cogroupUdf(give, schema)),
      };
      if (spark.version === "4.0.0") {
        await t.rejects(results.table.collect(), { message: /4\.0\.0 cannot.*apply collate/ });
        delete results.table;
      }
      for (const [kind, result] of Object.entries(results)) {
        t.strictSame(await valuesOf(result.selectExpr("s = 'A'")).catch(String), [true], kind);
      }
    });

  await t.test("a key has the name that count() gives it", async (t) => {
    const keyNames = groupUdf((key) => [{ names: Object.keys(key) }], "names array<string>");
    const nested = frame.limit(1).withColumn("s", functions.struct("v"));
    const keys = [functions.upper("k"), col("v").plus(1), expr("w % 2"), "s.v", nested.col("k")];
    const groups = nested.groupBy(...keys, col("w").as("mine"));
    const expected = groups.count().columns.slice(0, -1);
    t.equal(expected[0], "upper(k)");
    t.strictSame(await valuesOf(groups.apply(keyNames)), [expected]);
    for (const other of [frame.rollup("k"), frame.cube("k"), frame.groupBy("k").pivot("v", [1])]) {
      t.throws(() => other.apply(keyNames), { code: "ERR_INVALID_ARGUMENT", message: /ignore/ });
    }
  });

  await t.test("input_file_name() and its kin are the row's own", async (t) => {
    const folder = folderWith({ "a.txt": "a\naa", "b.txt": "b", "c.txt": "c\ncc\nccc" });
    const same = udf((text) => text, "string");
    const joined = udf((...parts) => parts.join(), "string");
    const place = expr("concat(input_file_name(), input_file_block_length())");
    const files = spark.read.text(folder).coalesce(1);
    const scan = spark.read.text(folder);
    const expected = (await valuesOf(scan.select(functions.concat_ws(",", "value", place)))).sort();
    const beside = (df) => df.select(functions.concat_ws(",", same("value"), place));
    for (const [title, found] of Object.entries({
      beside: beside(scan),
      "in one partition": beside(files),
      "as an argument": scan.select(joined(same("value"), place)),
      "above explode": scan
        .select("value", functions.explode(functions.split(same("value"), ",")).as("word"))
        .select(functions.concat_ws(",", "word", place)),
      "above a filter": scan
        .filter(same("value").isNotNull())
        .withColumn("n", expr("explode(array(1))"))
        .select(functions.concat_ws(",", "value", place)),
    })) {
      t.strictSame((await valuesOf(found)).sort(), expected, title);
    }
  });

  await t.test("a cogroup's keys meet whatever their names and widths", async (t) => {
    const sizes = cogroupUdf(
      (key, left, right) => [
        { seen: `${Object.keys(key)} ${+String(key.k)} ${left.length}${right.length}` },
      ],
      "seen string",
    );
    const side = (from, key) => spark.range(from, from + 4, 1, 1).groupBy(expr(key));
    const paired = (left, right) => side(-2, left).cogroup(side(-1, right)).apply(sizes);
    const apart = { "spark.sql.adaptive.enabled": false, "spark.sql.shuffle.partitions": 3 };
    await withSettings(spark, apart, async () => {
      for (const keys of [
        ["int(id) k", "int(id) other"],
        ["int(id) k", "id"],
        ["double(id) k", "int(id) k"],
        ["cast(id AS decimal(5,2)) k", "tinyint(id) k"],
      ]) {
        const found = (await valuesOf(paired(...keys))).sort();
        t.strictSame(found, ["k -1 11", "k -2 10", "k 0 11", "k 1 11", "k 2 01"], String(keys));
      }
    });
    t.match(await rejection(() => paired("int(id) k", "string(id) s").collect()), {
      code: "ERR_INVALID_ARGUMENT",
      message: /key k, of type int, with s, of type string\. Cast/,
    });
  });

  await t.test("a DataFrame cogrouped with itself keeps every column", async (t) => {
    const both = cogroupUdf(
      (key, left, right) => [{ seen: JSON.stringify([key, left, right]), unused: 0 }],
      "seen string, unused int",
    );
    const seen = async (left, right) =>
      (await valuesOf(left.cogroup(right).apply(both).select("seen"))).sort().map(JSON.parse);
    t.strictSame(
      await seen(frame.groupBy("k"), frame.groupBy(frame.col("k"))),
      rows.map((row) => [{ k: row.k }, [row], [row]]),
    );
    const upper = functions.upper("k");
    t.strictSame(await seen(frame.groupBy(upper), frame.filter("v > 1").groupBy(upper)), [
      [{ "upper(k)": "A" }, [rows[0]], []],
      [{ "upper(k)": "B" }, [rows[1]], [rows[1]]],
    ]);
  });

  await t.test("text that is not UTF-8", async (t) => {
    const latin1 = spark.sql("select cast(X'636166E9' as string) as s");
    const deep = latin1.selectExpr("array(map(s, named_struct('s', s)))");
    const echoed = () => latin1.select(udf((text) => text, "string")("s"));
    const refusal = {
      code: "ERR_UNREPRESENTABLE_VALUE",
      message: /spark\.node\.invalidUtf8 to replace.*spark-traps\.md#text/s,
    };
    await t.rejects(latin1.collect(), refusal);
    await t.rejects(echoed().collect(), refusal);
    t.strictSame(await valuesOf(latin1.selectExpr("decode(binary(s), 'ISO-8859-1')")), ["café"]);

    t.teardown(() => spark.conf.unset("spark.node.invalidUtf8"));
    spark.conf.set("spark.node.invalidUtf8", "replace");
    const s = "caf\ufffd";
    t.strictSame(await valuesOf(echoed()), [s]);
    t.strictSame(await valuesOf(deep), [[new Map([[s, { s }]])]]);
    t.strictSame((await latin1.toLocalIterator().next()).value, { s });

    spark.conf.set("spark.node.invalidUtf8", "ignore");
    await t.rejects(latin1.collect(), { code: "ERR_INVALID_SETTING", message: /fail or replace/ });
    spark.conf.set("spark.node.invalidUtf8", "fail");
    await t.rejects(latin1.collect(), refusal);
  });

  await t.test("a replay reads such text as its task did, unless told otherwise", async (t) => {
    const tell = udf((text) => JSON.parse(text), "int", { name: "tell" });
    const replayed = async (setting, env) => {
      const folder = scratchFolder();
      const settings = { "spark.node.invalidUtf8": setting, "spark.node.capture.dir": folder };
      for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
      const call = tell(expr("cast(X'E9' as string)"));
      for (const key of Object.keys(settings)) spark.conf.unset(key);
      await rejection(spark.range(0, 1, 1, 1).select(call).collect());
      const args = ["replay", join(folder, readdirSync(folder)[0])];
      return (await cli(args, { env: { ...process.env, ...env } })).stderr;
    };
    const reached = /ERR_FUNCTION_FAILED\] tell\("\ufffd"\)/;
    t.match(await replayed("replace", {}), reached);
    t.match(await replayed("fail", { SPARK_NODE_INVALID_UTF8: "replace" }), reached);
  });

  await t.test("addFile takes any name that a file can have", (t) => addsAnyName(t, spark));

  await t.test("merged filters", async (t) => {
    const texts = spark.createDataFrame([{ s: "[1]" }, { s: "oops" }], "s string");
    const query = (options) =>
      texts
        .filter(udf((s) => s.startsWith("["), "boolean")("s"))
        .select(udf((s) => JSON.parse(s)[0], "int", options)("s").as("n"))
        .filter("n > 0");
    for (const options of [{}, { name: "parse" }]) {
      const { message } = await rejection(query(options).collect());
      t.match(
        message,
        /"oops".*\{ deterministic: false \}.*Inside when.*spark-traps\.md#a-function-sees/s,
      );
    }
    t.strictSame(await valuesOf(query({ deterministic: false })), [1]);
    const alone = await rejection(
      texts.select(udf(JSON.parse, "int")("s")).filter("s = 'oops'").collect(),
    );
    t.notMatch(alone.message, "deterministic");
  });

  await t.test("where Spark cannot run a function, the error has the way round", async (t) => {
    const refused = async (query, message) => {
      const error = await rejection(() => query().collect());
      t.match(error, { code: "ERR_SPARK", message });
      t.notMatch(error.message, /python|pandas/i);
    };
    const next = udf((n) => n + 1, "int", { name: "next" });
    const inLambda = () => frame.select(functions.transform(functions.array("v"), (x) => next(x)));
    await refused(inLambda, /^next is called in the lambda.*explode.*spark-traps\.md#in-a-lambda/);

    const [a, b] = [frame.as("a"), frame.as("b")];
    const follows = udf((x, y) => x + 2 === y, "boolean")("a.v", "b.v");
    for (const how of ["left", "full", "left_anti"]) {
      await refused(() => a.join(b, follows, how).select("a.k"), /both sides.*inner join/);
    }
    const pairs = a.join(b, follows).selectExpr("a.k", "b.k as other");
    t.strictSame(await frame.select("k").join(pairs, "k", "left").orderBy("k").collect(), [
      { k: "a", other: "b" },
      { k: "b", other: null },
    ]);

    const total = aggregateUdf({ init: () => 0, add: (sum, n) => sum + n }, "int");
    const stream = spark.readStream.format("rate").load();
    const sink = (result) =>
      result.writeStream
        .option("checkpointLocation", scratchFolder())
        .format("noop")
        .outputMode("complete")
        .start();
    const streamed = await rejection(async () =>
      (await sink(stream.agg(total(expr("1"))))).processAllAvailable(),
    );
    t.match(streamed.message, /in a stream's aggregation.*collect_list/);
  });

  await t.test("_metadata.file_name is right beside a function", async (t) => {
    const names = ["a.txt", "b.txt", "c.txt", "d.txt"];
    const folder = folderWith(Object.fromEntries(names.map((name) => [name, name])));
    const same = udf((text) => text, "string");
    const read = spark.read.text(folder).select(same("value").as("text"), "_metadata.file_name");
    t.strictSame(
      await read.orderBy("text").collect(),
      names.map((name) => ({ text: name, file_name: name })),
    );
  });
};

export async function addsAnyName(t, spark) {
  const folder = join(scratchFolder(), "a #1 folder?");
  mkdirSync(folder);
  const names = ["x#y.txt", "50%25 [a]?.txt", "100%.txt", "né+ü.txt", "by url#.txt"];
  const paths = names.map((name) => join(folder, name));
  paths.forEach((path, at) => writeFileSync(path, names[at]));
  const [first, ...rest] = paths.slice(0, -1);
  for (const path of [relative(".", first), ...rest, pathToFileURL(paths.at(-1)).href]) {
    spark.addFile(path);
  }
  const read = udf(
    () => names.map((name) => readFileSync(sparkFile(name), "utf8")),
    "array<string>",
  );
  t.strictSame(await valuesOf(spark.range(0, 2, 1, 2).select(read())), [names, names]);
  t.throws(() => spark.addFile(join(folder, "none#.txt")), { code: "ERR_FILE_NOT_FOUND" });
}
