"""The traps that a .zip meets."""

import trapped
import udfs
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from report import report

spark = SparkSession.builder.getOrCreate()
spark.sparkContext.setLogLevel("OFF")
one = spark.range(1)

report("runs", lambda: one.select(udfs.readText(F.lit("x#y.txt"))))
report("zip", lambda: one.select(trapped.caseless().alias("s")).selectExpr("s[0] = 'A'"))
report("jar", lambda: spark.sql("SELECT s[0] = 'A' FROM (SELECT caseless() AS s)"))

latin1 = F.expr("cast(X'E9' as string)")
report("fail", lambda: one.select(udfs.greet(latin1)))
spark.conf.set("spark.node.invalidUtf8", "replace")
report("replace", lambda: one.select(udfs.greet(latin1), F.call_function("greet", latin1)))

rows = spark.sql("SELECT id AS k, id + 1 AS v FROM range(1)")
both = rows.groupBy("k").cogroup(rows.groupBy("k"))
report("cogroup", lambda: trapped.widths(both).select("widths"))
