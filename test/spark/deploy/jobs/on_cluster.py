"""Runs the example job, and then says where functions run."""

import runpy
import sys

import udfs
from pyspark.sql import functions as F
from report import report

spark = runpy.run_path(sys.argv[1])["spark"]
for (found,) in spark.range(0, 2, 1, 2).select(udfs.surroundings(F.lit(sys.argv[2]))).collect():
    print(found)

# A session takes this from the context's settings as it is made.
spark.sparkContext._jsc.sc().conf().set("spark.sql.artifact.isolation.enabled", "true")
isolated = spark.newSession()
report("unregistered", lambda: isolated.range(1).select(udfs.addOne("id")))
udfs.register(isolated)
report("isolated", lambda: isolated.range(1).select(udfs.addOne("id")))
