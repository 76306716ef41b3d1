"""The workloads as ordinary PySpark functions."""

from __future__ import annotations

import json
import re
from typing import Any

import pandas as pd

LOG_LINE = re.compile(r'^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+) [^"]*" (\d+) (\d+)$')


def arithmetic(x: float, y: float) -> float:
    return x * 1.5 + y


def full_name(first: str, last: str) -> str:
    return f"{first} {last}"


def parse_log(line: str) -> tuple[str, str, str, str, int, int] | None:
    match = LOG_LINE.match(line)
    if not match:
        return None
    ip, time, method, path, status, size = match.groups()
    return ip, time, method, path, int(status), int(size)


def price_order(text: str) -> float:
    order = json.loads(text)
    cents = sum(item["quantity"] * item["cents"] for item in order["items"])
    return float(cents * (100 - order["discount"]) / 10_000)


def edit_distance(a: str, b: str) -> int:
    costs = list(range(len(b) + 1))
    for i, letter in enumerate(a):
        diagonal, costs[0] = costs[0], i + 1
        for j, other in enumerate(b):
            replaced = diagonal + (letter != other)
            diagonal = costs[j + 1]
            costs[j + 1] = min(replaced, diagonal + 1, costs[j] + 1)
    return costs[-1]


def cents_by_sku(items: list[Any]) -> dict[str, int]:
    return {sku: quantity * cents for sku, quantity, cents in items}


def summarise(key: tuple[Any, ...], rows: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({"key": [key[0]], "count": [len(rows)], "total": [rows["amount"].sum()]})
