"""Hands a function to Spark's JVM as a Python one, whose "Python" is the spark-node worker."""

from __future__ import annotations

import base64
import io
import json
import os
import pkgutil
import tempfile
import zipfile
from typing import Any

from pyspark import SparkFiles
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

ISOLATION = "spark.sql.artifact.isolation.enabled"
# bash expands this. A column may end up in a session that the binding has never seen.
FIND_LAUNCHER = (
    '$([ -e "$SPARK_NODE_LAUNCHER" ] || echo "[ERR_FILE_NOT_FOUND] The worker has not reached this '
    f'isolated session. Call {__package__}.register on the session first." >&2)$SPARK_NODE_LAUNCHER'
)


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
    executable, launch_variables = ship_worker(spark)
    python_function = jvm.SimplePythonFunction(
        bytearray(base64.b64decode(function[command])),
        {**worker_environment(spark), **launch_variables},
        [],  # Python includes
        executable,
        MANIFEST["workerVersion"],  # Python's version
        [],  # Broadcasts
        None,  # Accumulator
    )
    arguments = [
        function["displayName"],
        python_function,
        result_type(spark, function),
        function["evalType"],
        function["deterministic"],
    ]
    package = jvm.org.apache.spark.sql.execution.python
    if function["kind"] == "table":
        return package.UserDefinedPythonTableFunction(*arguments)
    # Catalyst translations of the function, and the input types that each one suits: none.
    translations: list[object] = [[], []] if line >= (4, 3) else []
    plain = package.UserDefinedPythonFunction(*arguments, *translations)
    operator = operator_of(spark)
    return operator.aggregate(plain) if operator and function["kind"] == "aggregate" else plain


class UnknownTypeError(TypeError):
    """One archive serves every Spark line, and may hold a function that only later ones can run."""


def result_type(spark: SparkSession, function: dict[str, Any]) -> Any:
    parse = spark._jsparkSession.parseDataType
    try:
        # Spark 4.0.0 reads a collation only in a struct, where 3.5 would drop it silently.
        if "typeInStruct" in function and spark_line(spark) >= (4, 0):
            return parse(function["typeInStruct"]).head().dataType()
        return parse(function["type"])
    except PySparkException as error:
        raise UnknownTypeError(
            f"[ERR_UNSUPPORTED_TYPE] {function['exportName']} gives a type that Spark "
            f"{spark.version} does not have: {function['type']}. Use a later Spark."
        ) from error


def has_operator(spark: SparkSession) -> bool:
    return operator_of(spark) is not None


def operator_of(spark: SparkSession) -> Any:
    """Adds spark-node's operator to the session, once. Where it cannot run, the JVM logs why."""
    refuse_connect(spark)
    spark_line(spark)
    key = f"_spark_node_operator_{__package__}"
    if key not in vars(spark):
        content = read("spark-node-jvm.jar")
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
        (installer,) = (name for name in names if name.endswith("/Operator.class"))
        package = installer.split("/")[1]
        jar = unpack(f"spark-node-{package}.jar", content, spark.sparkContext._temp_dir)
        loader = spark._jsparkSession.sharedState().jarClassLoader()
        loader.addURL(spark._jvm.java.io.File(jar).toURI().toURL())
        operator = loader.loadClass(f"sparknode.{package}.Operator").newInstance()
        vars(spark)[key] = operator if operator.install(spark._jsparkSession, jar) else None
    return vars(spark)[key]


def spark_line(spark: SparkSession) -> tuple[int, int]:
    if "-preview" in spark.version:
        raise RuntimeError(
            f"[ERR_SPARK_VERSION] Spark {spark.version} is a preview, whose classes and worker "
            "protocol differ from the release's. Use a release."
        )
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


def ship_worker(spark: SparkSession) -> tuple[str, dict[str, str]]:
    """Adds the archive's files to the job, once. Gives the executable, and its variables."""
    context = spark.sparkContext
    for name in MANIFEST["files"]:
        if not os.path.exists(SparkFiles.get(name)):
            context.addFile(unpack(name, read(name), context._temp_dir))
    is_local = context._jsc.isLocal()
    worker = str(SparkFiles.get(MANIFEST["worker"])) if is_local else f"./{MANIFEST['worker']}"
    is_isolated = spark_line(spark) >= (4, 0) and spark.conf.get(ISOLATION).lower() == "true"
    # The operator's planner shares added files with an isolated session.
    if not has_operator(spark) and is_isolated and not is_local:
        raise RuntimeError(
            f"[ERR_INVALID_SETTING] With {ISOLATION}, a .zip's worker does not reach the "
            "executors. Set it to false, which is PySpark's default, or use a .jar."
        )
    if is_local and os.access(worker, os.X_OK):
        return worker, {}
    # An executor's folders may be on a noexec mount, where bash runs it as its start-up file.
    return "bash", {"BASH_ENV": FIND_LAUNCHER, "SPARK_NODE_LAUNCHER": worker}


def unpack(name: str, content: bytes, folder: str) -> str:
    """A file's name stands for its content, so one that is already there is kept."""
    path = os.path.join(folder, name)
    if not os.path.exists(path):
        # The draft is private to its owner, and only a whole file gets the name.
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
            draft.write(content)
        os.replace(draft.name, path)
    return path
