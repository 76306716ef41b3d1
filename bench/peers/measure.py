"""The one driver of every form. It takes a plan from run.ts, and writes what it measured."""

from __future__ import annotations

import json
import sys
import time
import uuid
from pathlib import Path
from statistics import median

from forms import Form, Json, forms_of, node_function
from inputs import CORES, input_of, repeated
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

ROW_FORMS = ("pickled", "Arrow-optimised", "applyInPandas")
SLOW_SECONDS = 30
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
    """The floor has only to give as many rows."""
    digests = {name: digest(form(df)) for name, form in forms.items()}
    for name, given in digests.items():
        compared = 1 if name == "floor" else 2
        if given[:compared] != digests["sparkNode"][:compared]:
            raise AssertionError(f"The results of {name} differ from ours: {digests}")


def fresh_forms(spark: SparkSession, plan: Json, workload: Json) -> dict[str, Form]:
    """Spark starts a daemon for each distinct environment, so these forms share no old worker."""
    spark.sparkContext.environment["BENCH_DAEMON"] = uuid.uuid4().hex
    return forms_of(spark, workload, plan["workers"])


def compare(spark: SparkSession, plan: Json, workload: Json) -> Json:
    worker = plan["workers"]["sparkNode"]
    df, sample = (input_of(spark, workload, worker, share) for share in (1, 0.1))
    forms = fresh_forms(spark, plan, workload)
    check_equal(forms, sample)
    is_cold = workload["shape"] == "cold"

    def timed(name: str, df: DataFrame) -> float:
        return seconds((fresh_forms(spark, plan, workload) if is_cold else forms)[name], df)

    others = {name: form for name, form in forms.items() if name not in ROW_FORMS}
    row_form = min((name for name in forms if name in ROW_FORMS), key=lambda n: timed(n, sample))
    # This goes first, since Spark would drop the others' idle workers during a long run.
    times = {row_form: [timed(row_form, df)], **{name: [] for name in others}}
    check_equal(others, df)

    runs = plan["runs"] * (COLD_RUNS_FACTOR if is_cold else 1)
    names = list(times)
    for turn in range(runs):
        first = turn % len(names)
        for name in names[first:] + names[:first]:
            if len(times[name]) < runs and min(times[name], default=0) < SLOW_SECONDS:
                times[name].append(timed(name, df))
    times["pythonRow"] = times.pop(row_form)
    return {"size": workload["size"], "pythonRowForm": row_form, "seconds": times}


def scale(spark: SparkSession, plan: Json, workload: Json) -> Json:
    """New workers' peak memory after the rows, and then after ten times the rows."""
    worker = plan["workers"]["sparkNode"]
    df = input_of(spark, workload, worker)
    ours = fresh_forms(spark, plan, workload)["sparkNode"]
    peaks = spark.range(0, 4 * CORES, 1, 4 * CORES).select(
        node_function(spark, plan["peakMemory"], worker)()
    )

    def megabytes() -> int:
        return round(max(int(kilobytes) for (kilobytes,) in peaks.collect()) / 1024)

    seconds(ours, df)
    return {
        "megabytes": megabytes(),
        "tenfoldSeconds": seconds(ours, repeated(spark, df, 10)),
        "tenfoldMegabytes": megabytes(),
    }


def try_settings(spark: SparkSession, plan: Json, workload: Json) -> dict[str, float]:
    """Our median time under each setting, as a multiple of our time without it."""
    df = input_of(spark, workload, plan["workers"]["sparkNode"])
    ours = fresh_forms(spark, plan, workload)["sparkNode"]

    def timed(setting: str) -> float:
        key, value = setting.split("=")
        usual = spark.conf.get(key)
        spark.conf.set(key, value)
        taken = seconds(ours, df)
        spark.conf.set(key, usual)
        return taken

    seconds(ours, df)
    turns = [
        [seconds(ours, df), *map(timed, workload["alternatives"])] for _ in range(plan["runs"])
    ]
    usual, *others = map(median, zip(*turns))
    return {name: round(taken / usual, 3) for name, taken in zip(workload["alternatives"], others)}


def main(plan: Json) -> None:
    spark = SparkSession.builder.getOrCreate()
    spark.sparkContext.setLogLevel("ERROR")
    java = spark._jvm.System.getProperty("java.version")
    versions = {"Spark": spark.version, "Java": java, "Python": sys.version.split()[0]}
    measured: Json = {}
    for letter, workload in plan["workloads"].items():
        measured[letter] = compare(spark, plan, workload)
        if workload["shape"] == "rows":
            measured[letter]["scale"] = scale(spark, plan, workload)
        print(letter, json.dumps(measured[letter]), flush=True)
    # These go last, so that the JVM has compiled no other path while the forms are compared.
    for letter, workload in plan["workloads"].items():
        if workload["alternatives"]:
            measured[letter]["alternatives"] = try_settings(spark, plan, workload)
    Path(plan["output"]).write_text(json.dumps({"versions": versions, "workloads": measured}))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
