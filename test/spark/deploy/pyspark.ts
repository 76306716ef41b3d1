import { join } from "node:path";
import { python } from "../../support/python.js";
import { ROOT } from "../../support/run.js";
import { build, confOptions, EXTENSIONS, JOBS, reports, succeed } from "./support.js";

const IDS = [0, 1, 2];
/** Ours adds one and theirs multiplies by ten: side by side, ours around, ours inside. */
const MIXED = IDS.map((id) => [id + 1, id * 10, id * 10 + 1, (id + 1) * 10]);

export async function testPySpark(t, { cwd, zip, jar }) {
  const zips = [zip, build(join(JOBS, "registered.ts"), join(cwd, "registered.zip"))];
  const stored = join(ROOT, "test/fixtures/formats/archived_1.jar");
  const options = [
    "--py-files",
    zips.join(),
    "--jars",
    `${jar},${stored}`,
    ...confOptions(EXTENSIONS),
  ];
  const env = { PYSPARK_PYTHON: await python() };
  const found = reports(
    await succeed("spark-submit", [...options, join(JOBS, "kinds.py")], { cwd, env }),
  );

  // prettier-ignore
  const rows = {
    scalars: IDS.map((id) => [id + 2, id * 2, [id, [id, id]], 0]),
    names: ["addOne(addOne(id))", "doubled(id)", "pair(id)", "arity()"],
    package: [[true]],
    aggregate: [[1, "xx"], [2, "xxx"]],
    window: [[0, "xx"], [1, "xxx"], [2, "xx"], [3, "xxx"]],
    partition: [[2], [2]],
    group: [["red", 4]],
    cogroup: [[0, 2, 0], [1, 2, 1]],
    setting: [["error", "error"]],
    "jar names": ["addOne(addOne(id))", "arity()"],
    "jar arity": [[0, 2]],
    "jar grouping": [[1, 2], [2, 1]],
    "jar lateral": [["0"], ["1"], ["2"], ["a"], ["a"], ["a"]],
    "zip with row": MIXED,
    "zip with pandas": MIXED,
    "zip with iterator": MIXED,
    "jar with row": MIXED,
    "jar with pandas": MIXED,
    "jar with iterator": MIXED,
    "aggregates nested": [[7]],
    "aggregate among rows": [[100]],
    "aggregates apart": [[0, "0", 2], [1, "1", 4]],
    "registered kinds": [["bc"]],
    "registered with row": MIXED,
    "registered with pandas": MIXED,
    "registered beside iterator": MIXED.map((row) => row.slice(0, 2)),
    "registered around iterator": [[1], [11], [21]],
    "registered inside iterator": [[10], [20], [30]],
    "self cogroup": [["k,id"], ["k,id"]],
    "remedy around": [[1], [11], [21]],
    "remedy inside": [[10], [20], [30]],
  };
  for (const [name, expected] of Object.entries(rows)) t.strictSame(found[name], expected, name);

  const thirty = Array.from({ length: 30 }, (_, n) => n + 1);
  for (const [state, operator] of [
    ["true", "NodeEval"],
    ["false", "ArrowEvalPython"],
  ]) {
    for (const way of ["zip", "jar"]) {
      t.strictSame(found[`${way} on 30, ${state}`], [[operator], thirty], `one ${operator}`);
      t.strictSame(found[`${way} subquery, ${state}`], [[3]]);
      t.strictSame(found[`${way} mixed, ${state}`], MIXED);
    }
    t.strictSame(found[`stored jar, ${state}`], [["A", 2]], "a stored jar after a fresh one");
  }

  const errors = {
    failure: /ERR_FUNCTION_FAILED\] fails\(0n\) threw Error: no good: 0\s+at .*udfs\.ts:\d+/,
    constant: /^TypeError: \[ERR_INVALID_ARGUMENT\] addOne takes columns .*lit\(\).* int\.$/,
    "not groups": /^TypeError: .*summarise takes groups.* DataFrame\.$/,
    "table call": /^TypeError: .*udfs\.register\(spark\)/,
    "zip misspelling": /ERR_INVALID_SETTING\] There is no setting spark\.node\.memroy/,
    "jar misspelling": /ERR_INVALID_SETTING\] There is no setting spark\.node\.memroy/,
    "zip with Python forced": /ERR_UNSUPPORTED_SETTING\] spark\.sql\.execution\.pyspark\.python/,
    "jar with Python forced": /ERR_UNSUPPORTED_SETTING\] spark\.sql\.execution\.pyspark\.python/,
    "our aggregate first": /ERR_FUSED_WITH_PYTHON/,
    "their aggregate first": /ERR_FUSED_WITH_PYTHON/,
  };
  for (const [name, expected] of Object.entries(errors)) t.match(found[name], expected, name);
}
