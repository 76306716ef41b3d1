"""Two sessions of a Spark Connect server that has udfs.jar, one after the other."""

import sys
from pathlib import Path

import udfs
from pyspark.sql import SparkSession
from pyspark.sql import functions as F
from report import report

spark = SparkSession.builder.remote(sys.argv[1]).getOrCreate()
report("sql", lambda: spark.sql("SELECT greet(longest(word)) FROM words('Michael Andy')"))
report("column", lambda: spark.range(1).select(F.call_function("addOne", "id")))
Path("sent.txt").write_text("the client's")
spark.addArtifact("sent.txt", file=True)
report("files", lambda: spark.sql("SELECT readText('served.txt'), readText('sent.txt')"))
report("zip column", lambda: udfs.greet("name"))
report("zip frame", lambda: udfs.countRows(spark.range(1)))
report("zip register", lambda: udfs.register(spark))
report("first", lambda: spark.sql("SELECT surroundings('')"))
spark.stop()

spark = SparkSession.builder.remote(sys.argv[1]).create()
report("second", lambda: spark.sql("SELECT surroundings('')"))
spark.stop()
