"""The one driver of every form. It takes a plan from run.ts, and writes what it measured."""

from __future__ import annotations

import json
import subprocess
import sys
import time
import uuid
from pathlib import Path

from forms import Form, Json, forms_of, install_operator, node_function
from inputs import CORES, input_of, repeated
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

ROW_FORMS = ("pickled", "Arrow-optimised", "applyInPandas")
FILTERED_FORMS = ("sparkNode", "pythonVectorised", "java")
SAMPLE_SHARE = 0.05
# A row form that takes this long on the sample is timed on a share of the rows, and scaled up.
SLOW_SAMPLE_SECONDS = 2
SLOW_SHARE = 0.2
# A cold start is short and uneven, so it gets more runs.
COLD_RUNS_FACTOR = 3


def seconds(form: Form, df: DataFrame) -> float:
    writer = form(df).write.format("noop").mode("overwrite")
    start = time.perf_counter()
    writer.save()
    return round(time.perf_counter() - start, 4)


def digest(df: DataFrame) -> tuple[int, ...]:
    """The count of rows and the sum of their hashes. A map's entries may be in any order."""
    columns = [
        F.sort_array(F.map_entries(name)) if type.startswith("map") else F.col(name)
        for name, type in df.dtypes
    ]
    return tuple(df.agg(F.count("*"), F.sum(F.hash(*columns))).first())


def check_equal(forms: dict[str, Form], df: DataFrame) -> None:
    digests = {name: digest(form(df)) for name, form in forms.items()}
    if len(set(digests.values())) > 1:
        raise AssertionError(f"The forms' results differ: {digests}")


def after_filter(form: Form) -> Form:
    """The filter keeps every row."""
    return lambda df: form(df.where(df[0].isNotNull()))


def after_coalesce(form: Form) -> Form:
    """The coalesce moves nothing, and turns the scan's columns into rows."""
    return lambda df: form(df.coalesce(CORES))


def fresh_forms(spark: SparkSession, plan: Json, workload: Json) -> dict[str, Form]:
    """Spark starts a daemon for each distinct environment, so these forms share no old worker."""
    spark.sparkContext.environment["BENCH_DAEMON"] = uuid.uuid4().hex
    forms = forms_of(spark, workload, plan["worker"])
    if workload["shape"] == "rows":
        forms.update({f"{name}Filtered": after_filter(forms[name]) for name in FILTERED_FORMS})
        forms["sparkNodeOnRows"] = after_coalesce(forms["sparkNode"])
    chosen = plan.get("forms")
    return {name: form for name, form in forms.items() if not chosen or name in chosen}


def compare(spark: SparkSession, plan: Json, workload: Json) -> Json:
    df, sample = (input_of(spark, workload, plan["worker"], share) for share in (1, SAMPLE_SHARE))
    forms = fresh_forms(spark, plan, workload)
    check_equal(forms, sample)
    is_cold = workload["shape"] == "cold"

    def timed(name: str, df: DataFrame) -> float:
        return seconds((fresh_forms(spark, plan, workload) if is_cold else forms)[name], df)

    trials = {name: timed(name, sample) for name in forms}
    row_form = min(set(forms) & set(ROW_FORMS), key=trials.__getitem__, default=None)
    is_slow = row_form is not None and not is_cold and trials[row_form] > SLOW_SAMPLE_SECONDS
    row_share = SLOW_SHARE if is_slow else 1
    times: dict[str, list[float]] = {name: [] for name in forms if name not in ROW_FORMS}
    if row_form:
        # This goes first, since Spark would drop the others' idle workers during a long run.
        rows = input_of(spark, workload, plan["worker"], row_share)
        times[row_form] = [round(timed(row_form, rows) / row_share, 4)]
    in_jvm = "java" if "java" in forms else "builtIn"
    check_equal({name: forms[name] for name in ("sparkNode", in_jvm) if name in forms}, df)
    if workload["shape"] == "rows":
        forms["scan"], times["scan"] = lambda df: df, []

    runs = plan["runs"] * (COLD_RUNS_FACTOR if is_cold else 1)
    names = [name for name in times if not (is_slow and name == row_form)]
    for turn in range(runs):
        first = turn % len(names)
        for name in names[first:] + names[:first]:
            if len(times[name]) < runs and sum(times[name]) < plan["patience"]:
                times[name].append(timed(name, df))
    if row_form:
        times["pythonRow"] = times.pop(row_form)
    described = f"{row_form}, on a fifth" if is_slow else row_form
    return {"size": workload["size"], "pythonRowForm": described, "seconds": times}


def plain_loop(workload: Json) -> list[float]:
    """The function alone: a process for each core, at once, on its share of the rows."""
    command = [*workload["plainLoop"], str(workload["size"] // CORES)]
    loops = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(CORES)]
    return [float(loop.communicate()[0]) for loop in loops]


def scale(spark: SparkSession, plan: Json, workload: Json) -> Json:
    """New workers' peak memory after the rows, and then after ten times the rows."""
    df = input_of(spark, workload, plan["worker"])
    ours = fresh_forms(spark, plan, workload)["sparkNode"]
    peaks = spark.range(0, 4 * CORES, 1, 4 * CORES).select(
        node_function(spark, plan["peakMemory"], plan["worker"])()
    )

    def megabytes() -> int:
        return round(max(int(kilobytes) for (kilobytes,) in peaks.collect()) / 1024)

    seconds(ours, df)
    return {
        "megabytes": megabytes(),
        "tenfoldSeconds": seconds(ours, repeated(spark, df, 10)),
        "tenfoldMegabytes": megabytes(),
    }


def main(plan: Json) -> None:
    spark = SparkSession.builder.getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    install_operator(spark, plan["operator"])
    java = spark._jvm.System.getProperty("java.version")
    versions = {"Spark": spark.version, "Java": java, "Python": sys.version.split()[0]}
    measured: Json = {}
    for letter, workload in plan["workloads"].items():
        measured[letter] = compare(spark, plan, workload)
        if workload["shape"] == "rows" and not plan.get("forms"):
            measured[letter]["seconds"]["plainLoop"] = plain_loop(workload)
            measured[letter]["scale"] = scale(spark, plan, workload)
        print(letter, json.dumps(measured[letter]), flush=True)
    Path(plan["output"]).write_text(json.dumps({"versions": versions, "workloads": measured}))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
