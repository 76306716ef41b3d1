"""Runs the example job, and then says where functions run."""

import runpy
import sys

import udfs
from pyspark.sql import functions as F

spark = runpy.run_path(sys.argv[1])["spark"]
for (found,) in spark.range(0, 2, 1, 2).select(udfs.surroundings(F.lit(sys.argv[2]))).collect():
    print(found)
