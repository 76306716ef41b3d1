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


def install_operator(spark: SparkSession, operator: Json) -> None:
    """As a TypeScript job's driver does."""
    loader = spark._jsparkSession.sharedState().jarClassLoader()
    loader.addURL(spark._jvm.java.io.File(operator["jar"]).toURI().toURL())
    installer = loader.loadClass(operator["installer"]).newInstance()
    if not installer.install(spark._jsparkSession, operator["jar"]):
        raise RuntimeError("The operator does not run on this Spark.")


def node_function(spark: SparkSession, function: Json, worker: Json) -> Callable[..., Column]:
    """Applies one of our commands just as a TypeScript job's driver does."""
    jvm, context = spark._jvm, spark.sparkContext
    command = bytearray(base64.b64decode(function["command"]))
    environment = {**context.environment, "SPARK_NODE_SPARK_VERSION": spark.version}
    applier = jvm.org.apache.spark.sql.execution.python.UserDefinedPythonFunction(
        function["name"],
        jvm.SimplePythonFunction(
            command, environment, [], worker["path"], worker["version"], [], None
        ),
        spark._jsparkSession.parseDataType(function["type"]),
        function["evalType"],
        True,  # Deterministic
        [],  # Catalyst translations
        [],  # Their input types
    )
    return lambda *columns: Column(applier.apply(jvm.PythonUtils.toSeq([c._jc for c in columns])))


def forms_of(spark: SparkSession, workload: Json, worker: Json) -> dict[str, Form]:
    function = workload["function"]
    name, returns = function["name"], function["returns"]
    python_name = re.sub("[A-Z]", r"_\g<0>", name).lower()
    row, vectorised = getattr(python_row, python_name), getattr(python_vectorised, python_name)
    ours = node_function(spark, function, worker)
    expression = F.expr(built_in.EXPRESSIONS[name]).alias("result")

    if workload["shape"] == "groups":
        return {
            **switched(on_groups(ours)),
            "applyInPandas": lambda df: df.groupBy("key").applyInPandas(row, returns),
            "pythonVectorised": lambda df: df.groupBy("key").applyInArrow(vectorised, returns),
            "builtIn": lambda df: df.groupBy("key").agg(expression).select("key", "result.*"),
        }

    java_class = f"JavaUdfs${name[0].upper()}{name[1:]}"
    spark._jsparkSession.udf().registerJava(
        name, java_class, spark._jsparkSession.parseDataType(function["type"])
    )
    calls = {
        "pickled": F.udf(row, returns, useArrow=False),
        "Arrow-optimised": F.udf(row, returns, useArrow=True),
        "pythonVectorised": F.arrow_udf(vectorised, returns),
        "java": lambda *columns: F.call_udf(name, *columns),
        "builtIn": lambda *_: expression,
    }
    apply = beside_rows if workload["shape"] == "wide" else on_rows
    return {**switched(apply(ours)), **{form: apply(call) for form, call in calls.items()}}


def switched(form: Form) -> dict[str, Form]:
    """The setting is read as a query is planned, which is right after its form is applied."""

    def with_operator(is_on: bool) -> Form:
        def applied(df: DataFrame) -> DataFrame:
            df.sparkSession.conf.set("spark.node.operator", is_on)
            return form(df)

        return applied

    return {"sparkNode": with_operator(True), "operatorOff": with_operator(False)}


def beside_rows(call: Callable[..., Column]) -> Form:
    return lambda df: df.withColumn("result", call(df["x"], df["y"]))


def on_rows(call: Callable[..., Column]) -> Form:
    return lambda df: df.select(call(*(df[name] for name in df.columns)).alias("result"))


def on_groups(call: Callable[..., Column]) -> Form:
    def form(df: DataFrame) -> DataFrame:
        column = call(*(df[name] for name in df.columns))
        return DataFrame(df.groupBy("key")._jgd.flatMapGroupsInPandas(column._jc), df.sparkSession)

    return form
