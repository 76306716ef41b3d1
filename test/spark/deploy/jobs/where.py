"""Says where functions run."""

import sys

import udfs
from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = SparkSession.builder.getOrCreate()
people = spark.sql("VALUES ('Michael'), ('Andy') AS people(name)").repartition(1)
people.select(udfs.greet("name")).show()
people.agg(udfs.longest("name")).show()
print(people.select(udfs.surroundings(F.lit(sys.argv[1]))).head()[0])
spark.stop()
