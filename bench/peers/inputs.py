"""A workload's input, at its own size or a multiple of it."""

from pathlib import Path

from forms import Json, node_function
from pyspark.sql import DataFrame, SparkSession

CORES = 2
ROWS_PER_TINY_TASK = 10


def input_of(spark: SparkSession, workload: Json, worker: Json, share: float = 1) -> DataFrame:
    size = max(1, round(workload["size"] * share))
    if workload["shape"] in ("tasks", "cold"):
        ids = spark.range(0, size * ROWS_PER_TINY_TASK, 1, size)
        return ids.selectExpr("double(id) as x", "id / 8 as y")

    folder = Path(f"{workload['data']}-{size}")
    if not (folder / "_SUCCESS").exists():
        make_row = node_function(spark, workload["makeRow"], worker)
        ids = spark.range(0, size, 1, CORES).selectExpr("int(id) as id")
        rows = ids.select(make_row(ids["id"]).alias("row")).select("row.*")
        rows.write.parquet(str(folder), mode="overwrite")
    return spark.read.parquet(str(folder))


def repeated(spark: SparkSession, df: DataFrame, times: int) -> DataFrame:
    """The same files read many times over, in as few tasks as before."""
    return spark.read.parquet(*df.inputFiles() * times)
