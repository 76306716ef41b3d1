// With no session, columns are only noted down, but their arguments are checked at once.
import t from "tap";
import { col, functions as F, lit, SparkSession, udf, Window } from "spark-node";

const refused = (message) => ({ code: "ERR_INVALID_ARGUMENT", message });

t.test("columns can be built before there is a session", async (t) => {
  const double = udf((n) => n * 2, "int");
  t.doesNotThrow(() => F.sum(double("a").plus(1)).over(Window.partitionBy("k")).as("total"));
});

t.test("literals", async (t) => {
  const cycle = [];
  cycle.push(cycle);
  for (const value of [
    undefined,
    Symbol(),
    () => {},
    new Set(),
    [undefined],
    new Date(NaN),
    cycle,
  ]) {
    t.throws(() => lit(value), refused(/literal/));
  }
});

t.test("columns and built-ins", async (t) => {
  t.throws(() => col(1), refused(/col\(\).*given 1/));
  t.throws(() => col("a") > 1, refused(/gt/));
  t.throws(() => F.upper(), refused(/functions\.upper\(\) does not take \(\)/));
  t.throws(() => F.lag(col("a"), 1.5), refused(/\(a Column, 1\.5\)/));
  t.throws(() => F.exists("a", (_x, _y) => lit(true)), refused(/functions\.exists/));
  t.throws(() => Window.rowsBetween(0.5, 1), refused(/whole number/));
});

t.test("settings", async (t) => {
  const builder = SparkSession.builder();
  t.throws(() => builder.config("a", undefined), refused(/"a" takes a string/));
  t.throws(() => builder.config({ "spark.node.loglevel": "info" }), {
    code: "ERR_INVALID_SETTING",
    message: /spark\.node\.logLevel/,
  });
});
