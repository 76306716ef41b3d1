"""The workloads as Arrow UDFs, with no Python code run for each row."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.json as pj
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cpdist

LOG_LINE = (
    r"^(?P<ip>\S+) \S+ \S+ \[(?P<time>[^\]]+)\] "
    r'"(?P<method>\S+) (?P<path>\S+) [^"]*" (?P<status>\d+) (?P<size>\d+)$'
)
LOG_ENTRY = pa.struct(
    [(name, pa.string()) for name in ("ip", "time", "method", "path")]
    + [(name, pa.int32()) for name in ("status", "size")]
)
ITEM = pa.struct([("quantity", pa.int64()), ("cents", pa.int64())])
ORDER = pa.schema([("discount", pa.int64()), ("items", pa.list_(ITEM))])
SUMMARY = pa.schema([("key", pa.int32()), ("count", pa.int32()), ("total", pa.float64())])


def arithmetic(x: pa.Array, y: pa.Array) -> pa.Array:
    return pc.add(pc.multiply(x, 1.5), y)


def full_name(first: pa.Array, last: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(first, last, " ")


def parse_log(lines: pa.Array) -> pa.Array:
    return pc.extract_regex(lines, LOG_LINE).cast(LOG_ENTRY)


def price_order(texts: pa.Array) -> pa.Array:
    # Arrow's reader takes the column's own bytes, where the documents lie end to end.
    _, offsets, data = texts.buffers()
    end = np.frombuffer(offsets, np.int32)[len(texts)]
    orders = pj.read_json(
        pa.BufferReader(data[:end]),
        pj.ReadOptions(use_threads=False, block_size=int(end) + 1),
        pj.ParseOptions(explicit_schema=ORDER, unexpected_field_behavior="ignore"),
    )
    baskets = orders["items"].combine_chunks()
    items = baskets.values
    amounts = pc.multiply(items.field("quantity"), items.field("cents"))
    cents = np.bincount(pc.list_parent_indices(baskets), amounts, len(baskets))
    return pa.array(cents * (100 - orders["discount"].to_numpy()) / 10_000)


def edit_distance(a: pa.Array, b: pa.Array) -> pa.Array:
    left, right = (words.to_numpy(zero_copy_only=False) for words in (a, b))
    return pa.array(cpdist(left, right, scorer=Levenshtein.distance, dtype=np.int32))


def cents_by_sku(baskets: pa.Array) -> pa.Array:
    items = baskets.values
    amounts = pc.multiply(items.field("quantity"), items.field("cents"))
    return pa.MapArray.from_arrays(baskets.offsets, items.field("sku"), amounts)


def summarise(key: tuple[pa.Scalar, ...], rows: pa.Table) -> pa.Table:
    total = pc.sum(rows["amount"]).as_py()
    return pa.Table.from_arrays([[key[0].as_py()], [rows.num_rows], [total]], schema=SUMMARY)
