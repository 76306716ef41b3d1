"""Runs the queries in a file with a .zip's functions, and then what only PySpark has."""

import sys
from pathlib import Path

import udfs
from pyspark.ml.linalg import Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
udfs.register(spark)
for query in Path(sys.argv[1]).read_text().split(";"):
    rows = (f"[{','.join(map(str, row))}]" for row in spark.sql(query).collect())
    print("ROWS", "".join(sorted(rows)))

unseen = spark.newSession().range(0, 6, 1, 2)
print("UNSEEN", tuple(unseen.agg(udfs.merged("id"), F.max("id")).first()))

points = spark.range(0, 20, 1, 2).selectExpr("double(id) x", "double(id * id % 7) y")
examples = points.select(
    udfs.features("x", "y").alias("features"), F.expr("2 * x - 3 * y + 1").alias("label")
)
model = LinearRegression(solver="normal").fit(examples)
print("MODEL", [round(float(it), 6) for it in (*model.coefficients, model.intercept)])
print("SPARSE", points.select(udfs.sparse(F.lit(5.0))).first()[0] == Vectors.sparse(3, {1: 5.0}))
