"""Each way to run a workload, as a function from its input to its result."""

from __future__ import annotations

import base64
import re
from collections.abc import Callable
from typing import Any

import built_in
import python_row
import python_vectorised
from pyspark import cloudpickle
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

Json = dict[str, Any]
Form = Callable[[DataFrame], DataFrame]

# As for functions in a job's own file: a worker imports only what its function uses.
cloudpickle.register_pickle_by_value(python_row)
cloudpickle.register_pickle_by_value(python_vectorised)


def node_function(spark: SparkSession, function: Json, worker: str) -> Callable[..., Column]:
    """Applies one of our commands just as a TypeScript job's driver does."""
    jvm, context = spark._jvm, spark.sparkContext
    command = bytearray(base64.b64decode(function["command"]))
    environment = {**context.environment, "SPARK_NODE_SPARK_VERSION": spark.version}
    applier = jvm.org.apache.spark.sql.execution.python.UserDefinedPythonFunction(
        function["name"],
        jvm.SimplePythonFunction(command, environment, [], worker, "spark-node", [], None),
        spark._jsparkSession.parseDataType(function["type"]),
        function["evalType"],
        True,  # Deterministic
        [],  # Catalyst translations
        [],  # Their input types
    )
    return lambda *columns: Column(applier.apply(jvm.PythonUtils.toSeq([c._jc for c in columns])))


def forms_of(spark: SparkSession, workload: Json, workers: dict[str, str]) -> dict[str, Form]:
    function = workload["function"]
    name, returns = function["name"], function["returns"]
    python_name = re.sub("[A-Z]", r"_\g<0>", name).lower()
    row, vectorised = getattr(python_row, python_name), getattr(python_vectorised, python_name)
    ours = {form: node_function(spark, function, worker) for form, worker in workers.items()}
    expression = F.expr(built_in.EXPRESSIONS[name]).alias("result")

    if workload["shape"] == "groups":
        return {
            **{form: on_groups(call) for form, call in ours.items()},
            "applyInPandas": lambda df: df.groupBy("key").applyInPandas(row, returns),
            "pythonVectorised": lambda df: df.groupBy("key").applyInArrow(vectorised, returns),
            "builtIn": lambda df: df.groupBy("key").agg(expression).select("key", "result.*"),
        }

    java_class = f"JavaUdfs${name[0].upper()}{name[1:]}"
    spark._jsparkSession.udf().registerJava(
        name, java_class, spark._jsparkSession.parseDataType(function["type"])
    )
    calls = {
        **ours,
        "pickled": F.udf(row, returns, useArrow=False),
        "Arrow-optimised": F.udf(row, returns, useArrow=True),
        "pythonVectorised": F.arrow_udf(vectorised, returns),
        "java": lambda *columns: F.call_udf(name, *columns),
        "builtIn": lambda *_: expression,
    }
    return {form: on_rows(call) for form, call in calls.items()}


def on_rows(call: Callable[..., Column]) -> Form:
    return lambda df: df.select(call(*(df[name] for name in df.columns)).alias("result"))


def on_groups(call: Callable[..., Column]) -> Form:
    def form(df: DataFrame) -> DataFrame:
        column = call(*(df[name] for name in df.columns))
        return DataFrame(df.groupBy("key")._jgd.flatMapGroupsInPandas(column._jc), df.sparkSession)

    return form
