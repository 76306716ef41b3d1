"""Runs the example job, and then says where functions run."""

import runpy
import sys

import udfs
from pyspark.sql import functions as F
from report import report

spark = runpy.run_path(sys.argv[1])["spark"]
for (found,) in spark.range(0, 2, 1, 2).select(udfs.surroundings(F.lit(sys.argv[2]))).collect():
    print(found)

spark.conf.set("spark.sql.artifact.isolation.enabled", "true")
report("isolated", lambda: spark.range(1).select(udfs.addOne("id")))
