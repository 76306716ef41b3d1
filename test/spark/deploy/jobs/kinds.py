"""Every kind of function from udfs.zip, alone and among Python's UDFs, and udfs.jar's too."""

from collections.abc import Iterator

import pandas as pd
import registered
import udfs
from pyspark.sql import SparkSession, Window
from pyspark.sql import functions as F
from report import operators, report

spark = SparkSession.builder.getOrCreate()
spark.sparkContext.setLogLevel("OFF")
ids = spark.range(0, 3, 1, 1)
keyed = spark.range(0, 4, 1, 2).selectExpr("id % 2 AS k", "repeat('x', id) AS `a.b`", "id")
ids.createTempView("ids")

scalars = ids.select(
    udfs.addOne(udfs.addOne("id")), udfs.doubled(ids.id), udfs.pair("id"), udfs.arity()
)
report("scalars", lambda: scalars)
report("names", lambda: scalars.columns)
report("package", lambda: ids.limit(1).select(udfs.isEmail(F.lit("a@example.com"))))
report("aggregate", lambda: keyed.groupBy(udfs.addOne("k")).agg(udfs.longest("`a.b`")))
report("window", lambda: keyed.select("id", udfs.longest("`a.b`").over(Window.partitionBy("k"))))
report("partition", lambda: udfs.countRows(keyed))
report("group", lambda: udfs.summarise(keyed.withColumn("team", F.lit("red")).groupBy("team")))
report(
    "cogroup",
    lambda: udfs.bothSides(keyed.groupBy("k").cogroup(keyed.where("id = 1").groupBy("k"))),
)
report("failure", lambda: ids.select(udfs.fails("id")))
report("constant", lambda: udfs.addOne(1))
report("not groups", lambda: udfs.summarise(keyed))
report("table call", lambda: udfs.words("text"))


@F.pandas_udf("long")
def by_iterator(batches: Iterator[pd.Series]) -> Iterator[pd.Series]:
    return (batch * 10 for batch in batches)


@F.pandas_udf("long")
def by_series(batch: pd.Series) -> pd.Series:
    return batch * 10


by_row = F.udf(lambda n: n * 10, "long")
THEIRS = {"row": by_row, "pandas": by_series, "iterator": by_iterator}


def mixed(ours, theirs):
    return ids.select(ours("id"), theirs("id"), ours(theirs("id")), theirs(ours("id")))


def by_name(name):
    return lambda column: F.call_function(name, column)


for kind, theirs in THEIRS.items():
    report(f"zip with {kind}", lambda theirs=theirs: mixed(udfs.addOne, theirs))
    report(f"jar with {kind}", lambda theirs=theirs: mixed(by_name("addOne"), theirs))


@F.pandas_udf("long")
def total(batch: pd.Series) -> int:
    return batch.sum()


ours, theirs = udfs.longest(F.col("id").cast("string")), total("id")
report("aggregates nested", lambda: ids.agg(udfs.addOne(total(udfs.addOne("id")))))
report(
    "aggregate among rows",
    lambda: ids.agg(by_row(udfs.longest(by_row("id").cast("string")).cast("long"))),
)
halves = keyed.groupBy("k")
report("aggregates apart", lambda: halves.agg(ours).join(halves.agg(theirs), "k"))
report("our aggregate first", lambda: ids.agg(ours, theirs))
report("their aggregate first", lambda: ids.agg(theirs, ours))

report("jar names", lambda: spark.sql("SELECT addOne(addOne(id)), arity() FROM ids").columns)
report("jar arity", lambda: spark.sql("SELECT arity(), arity(id, 1) FROM ids WHERE addOne(id) = 1"))
report(
    "jar grouping",
    lambda: spark.sql("SELECT addOne(id % 2), count(*) FROM ids GROUP BY addOne(id % 2)"),
)
report("jar lateral", lambda: spark.sql("SELECT word FROM ids, LATERAL words(concat('a ', id))"))

spark.conf.set("spark.node.logLevel", "error")
setting = F.lit("SPARK_NODE_LOG_LEVEL")
report(
    "setting",
    lambda: ids.limit(1).select(udfs.variable(setting), F.call_function("variable", setting)),
)
spark.conf.unset("spark.node.logLevel")
spark.conf.set("spark.node.memroy", "1g")
report("zip misspelling", lambda: udfs.addOne("id"))
report("jar misspelling", lambda: spark.sql("SELECT addOne(1)"))
spark.conf.unset("spark.node.memroy")
spark.conf.set("spark.sql.execution.pyspark.python", "python3")
report("zip with Python forced", lambda: udfs.addOne("id"))
report("jar with Python forced", lambda: spark.sql("SELECT addOne(1)"))
spark.conf.unset("spark.sql.execution.pyspark.python")

registered.register(spark)
report("registered kinds", lambda: spark.sql("SELECT longestText(word) FROM wordsOf('a bc')"))
for kind in ("row", "pandas"):
    report(f"registered with {kind}", lambda kind=kind: mixed(by_name("plusOne"), THEIRS[kind]))
spark.udf.register("theirs", by_iterator)
report("registered beside iterator", lambda: spark.sql("SELECT plusOne(id), theirs(id) FROM ids"))
report("registered around iterator", lambda: spark.sql("SELECT plusOne(theirs(id)) FROM ids"))
report("registered inside iterator", lambda: spark.sql("SELECT theirs(plusOne(id)) FROM ids"))
for name, call in {
    "around": "plusOne(element_at(array(theirs(id)), 1))",
    "inside": "theirs(element_at(array(plusOne(id)), 1))",
}.items():
    report(f"remedy {name}", lambda call=call: spark.sql(f"SELECT {call} FROM ids"))

wide = spark.range(0, 1, 1, 1).select(*(F.col("id") + n for n in range(30)))
subquery = F.expr("(SELECT max(id) FROM range(3))")
for state in ("true", "false"):
    spark.conf.set("spark.node.operator", state)
    for way, call in {"zip": udfs.addOne, "jar": by_name("addOne")}.items():
        calls = wide.select(*(call(wide[name]) for name in wide.columns))
        report(f"{way} on 30, {state}", lambda calls=calls: [operators(calls), list(calls.first())])
        report(f"{way} subquery, {state}", lambda call=call: ids.limit(1).select(call(subquery)))
        report(f"{way} mixed, {state}", lambda call=call: mixed(call, by_iterator))
    report(f"stored jar, {state}", lambda: spark.sql("SELECT archivedShout('a'), addOne(1L)"))
spark.conf.unset("spark.node.operator")

itself = keyed.select("k", "id").groupBy("k")
report("self cogroup", lambda: udfs.rightColumns(itself.cogroup(itself)).select("columns"))
