"""How a PySpark job applies each kind of function."""

from __future__ import annotations

import warnings
from typing import Any, NoReturn

from pyspark.sql import Column, DataFrame, GroupedData, SparkSession
from pyspark.sql import functions as sql
from pyspark.sql.pandas.group_ops import PandasCogroupedOps

from ._jvm import (
    MANIFEST,
    UnknownTypeError,
    has_operator,
    java_function,
    refuse_connect,
    spark_line,
)

FUNCTIONS = {function["exportName"]: function for function in MANIFEST["functions"]}


def register(spark: SparkSession) -> None:
    """Makes the scalar, aggregate and table functions callable in SQL, by their export names."""
    for name, function in FUNCTIONS.items():
        if function["kind"] in ("scalar", "vector", "aggregate", "table"):
            try:
                java = java_function(spark, function)
            except UnknownTypeError as error:
                warnings.warn(f"{error} It is not registered.", stacklevel=2)
                continue
            session = spark._jsparkSession
            registry = session.udtf() if function["kind"] == "table" else session.udf()
            registry.registerPython(name, java)


class Function:
    def __init__(self, name: str) -> None:
        self._name = name
        self._function = FUNCTIONS[name]

    def __repr__(self) -> str:
        return f"<spark-node {self._function['kind']} function {self._name}>"

    def _check(self, argument: object, expected: type, usage: str) -> None:
        refuse_connect(argument)
        if not isinstance(argument, expected):
            raise TypeError(
                f"[ERR_INVALID_ARGUMENT] {self._name} takes {usage}, "
                f"and was given a value of type {type(argument).__name__}."
            )

    def _call_on_columns(self, arguments: tuple[Column | str, ...], command: str) -> Column:
        spark = SparkSession.active()
        java = java_function(spark, self._function, command)
        columns = [sql.col(it) if isinstance(it, str) else it for it in arguments]
        for column in columns:
            self._check(column, Column, "columns or their names (a constant goes in lit())")
        return Column(java.apply(spark._jvm.PythonUtils.toSeq([it._jc for it in columns])))

    def _call_on_frames(self, *frames: DataFrame) -> Any:
        """The call on every column, as mapInArrow and the group methods take it."""
        spark = frames[0].sparkSession
        java = java_function(spark, self._function)
        plans = [frame._jdf.queryExecution().analyzed() for frame in frames]
        call = java.builder(attributes_of(spark, plans))
        return java.fromUDFExpr(call) if spark_line(spark) >= (4, 0) else call


class ScalarFunction(Function):
    def __call__(self, *columns: Column | str) -> Column:
        if has_operator(SparkSession.active()):
            call = self._call_on_columns(columns, "command")
        else:
            # Spark sends iterator UDFs that are directly nested to one worker, be they Python's or
            # ours. The spare argument parts it from a call inside it, the array from one around it.
            spared = self._call_on_columns((*columns, sql.lit(0)), "wrappedCommand")
            call = sql.element_at(sql.array(spared), 1)
        label = f"{self._function['displayName']}({', '.join(map(label_of, columns))})"
        result = call.alias(label)
        vars(result)["_spark_node_label"] = label
        return result


class AggregateFunction(Function):
    def __call__(self, *columns: Column | str) -> Column:
        return self._call_on_columns(columns, "command")


class TableFunction(Function):
    def __call__(self, *arguments: object) -> NoReturn:
        raise TypeError(
            f"[ERR_INVALID_ARGUMENT] {self._name} is a table function. Call "
            f"{__package__}.register(spark), and use it in SQL: SELECT * FROM {self._name}(...)."
        )


class PartitionFunction(Function):
    def __call__(self, frame: DataFrame) -> DataFrame:
        self._check(frame, DataFrame, "a DataFrame")
        call, spark, barrier = self._call_on_frames(frame), frame.sparkSession, False
        if spark_line(spark) >= (4, 0):
            return DataFrame(frame._jdf.mapInArrow(call, barrier, None), spark)
        return DataFrame(frame._jdf.pythonMapInArrow(call, barrier), spark)


class GroupFunction(Function):
    def __call__(self, groups: GroupedData) -> DataFrame:
        self._check(groups, GroupedData, 'groups, such as df.groupBy("key")')
        stateful = self._function.get("stateful")
        if stateful and not groups._df.isStreaming:
            raise TypeError(
                f"[ERR_INVALID_ARGUMENT] {self._name} keeps state between the batches of a stream, "
                "and this DataFrame is no stream. Read it with spark.readStream, or use a groupUdf."
            )
        spark = groups.session
        result = groups._jgd.flatMapGroupsInPandas(self._call_on_frames(groups._df))
        if not stateful:
            return DataFrame(result, spark)
        # Unlike applyInPandasWithState, a group function's plan computes its keys.
        plan, package = result.queryExecution().analyzed(), spark._jvm.org.apache.spark.sql
        if plan.groupingAttributes().isEmpty():
            raise TypeError(
                f"[ERR_INVALID_ARGUMENT] {self._name} keeps a state for each key, and groupBy() "
                'has none. For one state in all, use groupBy(lit("all")).'
            )
        with_state = package.catalyst.plans.logical.FlatMapGroupsInPandasWithState(
            plan.functionExpr(),
            plan.groupingAttributes(),
            plan.output(),
            spark._jsparkSession.parseDataType(stateful["storedSchema"]),
            getattr(package.streaming.OutputMode, stateful["outputMode"])(),
            getattr(package.streaming.GroupStateTimeout, stateful["timeout"])(),
            plan.child(),
        )
        return frame_of(spark, with_state)


class CogroupFunction(Function):
    def __call__(self, cogroups: PandasCogroupedOps) -> DataFrame:
        self._check(cogroups, PandasCogroupedOps, 'a.groupBy("key").cogroup(b.groupBy("key"))')
        left, right = cogroups._gd1, cogroups._gd2
        call = self._call_on_frames(left._df, right._df)
        plan = left._jgd.flatMapCoGroupsInPandas(right._jgd, call).queryExecution().analyzed()
        # Spark renumbers one side of a DataFrame that meets itself and leaves the call behind, and
        # would then prune the columns that the call does not name.
        spark, sides = left.session, [plan.left(), plan.right()]
        whole = plan.functionExpr().withNewChildrenInternal(attributes_of(spark, sides))
        lengths = plan.leftGroupingLen(), plan.rightGroupingLen()
        return frame_of(spark, plan.copy(*lengths, whole, plan.output(), *sides))


def frame_of(spark: SparkSession, plan: Any) -> DataFrame:
    package = spark._jvm.org.apache.spark.sql
    datasets = package.classic.Dataset if spark_line(spark) >= (4, 0) else package.Dataset
    return DataFrame(datasets.ofRows(spark._jsparkSession, plan), spark)


def attributes_of(spark: SparkSession, plans: list[Any]) -> Any:
    """Spark's own attributes, since names may be repeated or hold dots."""
    attributes = spark._jvm.java.util.ArrayList()
    for plan in plans:
        attributes.addAll(spark._jvm.scala.collection.JavaConverters.seqAsJavaList(plan.output()))
    return spark._jvm.PythonUtils.toSeq(attributes).toIndexedSeq()


def label_of(column: Column | str) -> str:
    """An argument as a column's name shows it, without the wrapping of a scalar call."""
    if isinstance(column, str):
        return column
    return str(vars(column).get("_spark_node_label") or column._jc.toString())
