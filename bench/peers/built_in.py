"""The workloads in Spark SQL, with no function of the user's."""

LOG_LINE = r"""r'^(\S+) \S+ \S+ \[([^\]]+)\] "(\S+) (\S+) [^"]*" (\d+) (\d+)$'"""
LOG_FIELDS = ["ip", "time", "method", "path", "status", "size"]
ORDER = "from_json(json, 'discount int, items array<struct<quantity:int,cents:int>>')"

EXPRESSIONS = {
    "arithmetic": "x * 1.5D + y",
    "fullName": "concat(first, ' ', last)",
    "parseLog": "struct({})".format(
        ", ".join(
            f"{'int' if group > 4 else 'string'}(regexp_extract(line, {LOG_LINE}, {group})) {name}"
            for group, name in enumerate(LOG_FIELDS, 1)
        )
    ),
    "priceOrder": f"""transform(array({ORDER}), o ->
        aggregate(o.items, 0, (sum, i) -> sum + i.quantity * i.cents) * (100 - o.discount) / 1e4
    )[0]""",
    "editDistance": "levenshtein(a, b)",
    "centsBySku": "map_from_arrays(items.sku, transform(items, i -> i.quantity * i.cents))",
    "summarise": "struct(int(count(*)) count, sum(amount) total)",
}
