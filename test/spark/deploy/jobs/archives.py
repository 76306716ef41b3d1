"""Archives of two builds in one job. Aggregates of one query share a task, and so a worker."""

import sys

import archived_1
import udfs
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from report import operators, report

spark = SparkSession.builder.getOrCreate()
names = spark.sql("SELECT word FROM words('a bc')")
report(
    "zips",
    lambda: names.agg(
        archived_1.archivedCount("word"), archived_1.archivedShout(udfs.longest("word"))
    ),
)
report("jars", lambda: names.selectExpr("archivedCount(word)", "archivedShout(longest(word))"))
report("newer zip first", lambda: names.agg(udfs.longest("word"), archived_1.archivedCount("word")))
report("newer jar first", lambda: names.selectExpr("longest(word)", "archivedCount(word)"))
report("merge", lambda: names.agg(udfs.letterCount("word"), archived_1.archivedCount("word")))
report("partition", lambda: udfs.countRows(spark.range(0, 2, 1, 1)))
one = spark.range(0, 1, 1, 1)
report("nested", lambda: one.select(udfs.addOne(udfs.addOne("id")), F.expr("addOne(addOne(id))")))
report("jar subquery", lambda: spark.sql("SELECT addOne((SELECT max(id) FROM range(3)))"))
report("operators", lambda: sorted(set(operators(one.select(udfs.addOne("id"))))))

if "options" in sys.argv:
    import archived_2

    texts = spark.sql("SELECT explode(array('2s', 'forever', 'soon')) AS text").coalesce(1)
    tried = ("millis.value", "millis.error.code", "size")
    millis, size = archived_2.archivedMillis("text"), archived_2.archivedSizes("text")
    report(
        "zip options",
        lambda: texts.select(millis.alias("millis"), size.alias("size")).select(*tried),
    )
    calls = ("archivedMillis(text) AS millis", "archivedSizes(text) AS size")
    report("jar options", lambda: texts.selectExpr(*calls).select(*tried))
