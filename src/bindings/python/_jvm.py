"""Hands a function to Spark's JVM as a Python one, whose "Python" is the spark-node worker."""

from __future__ import annotations

import base64
import json
import os
import pkgutil
import tempfile
from typing import Any

from pyspark import SparkFiles
from pyspark.sql import SparkSession

ISOLATION = "spark.sql.artifact.isolation.enabled"


def read(name: str) -> bytes:
    return pkgutil.get_data(__package__, name) or b""


MANIFEST = json.loads(read("manifest.json"))


def refuse_connect(spark_object: object) -> None:
    if type(spark_object).__module__.startswith("pyspark.sql.connect."):
        raise RuntimeError(
            "[ERR_UNSUPPORTED] A .zip cannot be used from a Spark Connect session. Build a .jar, "
            "start the server with --jars and spark.sql.extensions=sparknode.Extensions, and call "
            "the functions by name, in SQL or with call_function()."
        )


def java_function(spark: SparkSession, function: dict[str, Any], command: str = "command") -> Any:
    """A UserDefinedPythonFunction or, for a table function, a UserDefinedPythonTableFunction."""
    refuse_connect(spark)
    line = spark_line(spark)
    jvm = spark._jvm
    python_function = jvm.SimplePythonFunction(
        bytearray(base64.b64decode(function[command])),
        worker_environment(spark),
        [],  # Python includes
        ship_worker(spark),
        "spark-node",  # Python's version
        [],  # Broadcasts
        None,  # Accumulator
    )
    arguments = [
        function["displayName"],
        python_function,
        spark._jsparkSession.parseDataType(function["type"]),
        function["evalType"],
        function["deterministic"],
    ]
    package = jvm.org.apache.spark.sql.execution.python
    if function["kind"] == "table":
        return package.UserDefinedPythonTableFunction(*arguments)
    # Catalyst translations of the function, and the input types that each one suits: none.
    translations: list[object] = [[], []] if line >= (4, 3) else []
    return package.UserDefinedPythonFunction(*arguments, *translations)


def spark_line(spark: SparkSession) -> tuple[int, int]:
    major, minor = spark.version.split(".")[:2]
    if f"{major}.{minor}" not in MANIFEST["sparkLines"]:
        raise RuntimeError(
            f"[ERR_SPARK_VERSION] {__package__}.zip fits Spark {', '.join(MANIFEST['sparkLines'])},"
            f" and this is Spark {spark.version}. Build it again with a newer spark-node."
        )
    return int(major), int(minor)


def worker_environment(spark: SparkSession) -> dict[str, str]:
    variables = MANIFEST["settingVariables"]
    environment = {**spark.sparkContext.environment, MANIFEST["versionVariable"]: spark.version}
    keys = spark._jsparkSession.conf().getAll().keys().mkString("\n").split("\n")
    for key in keys:
        if key in variables:
            environment[variables[key]] = spark.conf.get(key)
        elif key in MANIFEST["refusedSettings"]:
            raise ValueError(f"[ERR_UNSUPPORTED_SETTING] {MANIFEST['refusedSettings'][key]}")
        elif key.startswith("spark.node."):
            raise ValueError(
                f"[ERR_INVALID_SETTING] There is no setting {key}. "
                f"spark-node's are {', '.join(variables)}."
            )
    return environment


def ship_worker(spark: SparkSession) -> str:
    """Adds the archive's files to the job, once, and gives the worker's path on an executor."""
    context = spark.sparkContext
    for name in MANIFEST["files"]:
        if not os.path.exists(SparkFiles.get(name)):
            context.addFile(unpack(name, context._temp_dir))
    worker: str = MANIFEST["worker"]
    if context._jsc.isLocal():
        return str(SparkFiles.get(worker))
    if spark_line(spark) >= (4, 0) and spark.conf.get(ISOLATION).lower() == "true":
        raise RuntimeError(
            f"[ERR_INVALID_SETTING] With {ISOLATION}, a .zip's worker does not reach the "
            "executors. Set it to false, which is PySpark's default, or use a .jar."
        )
    return f"./{worker}"


def unpack(name: str, folder: str) -> str:
    # The draft is private to its owner, and only a whole file gets the name.
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
        draft.write(read(name))
    path = os.path.join(folder, name)
    os.replace(draft.name, path)
    return path
