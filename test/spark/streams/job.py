import os
import sys

import streaming
from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

spark = SparkSession.builder.getOrCreate()
folder = sys.argv[1]
clicks = spark.readStream.schema("user string, at timestamp").json(f"{folder}/input")
groups = clicks.withWatermark("at", "10 minutes").groupBy(sql.upper("user").alias("user"))


def run(function):
    writer = function(groups).writeStream.option("checkpointLocation", f"{folder}/checkpoint")
    writer.trigger(availableNow=True).start(f"{folder}/output").awaitTermination()


def failure(action):
    try:
        action()
    except Exception as error:
        return " ".join(str(error).split())


os.rename(f"{folder}/morning.jsonl", f"{folder}/input/morning.jsonl")
run(streaming.sessions)
os.rename(f"{folder}/afternoon.jsonl", f"{folder}/input/afternoon.jsonl")
print("CHANGED", failure(lambda: run(streaming.changed)))
run(streaming.sessions)
for row in spark.read.parquet(f"{folder}/output").orderBy("user", "start").collect():
    print("SESSION", row.user, row.clicks)
print("BATCH", failure(lambda: streaming.sessions(spark.range(1).groupBy("id"))))
