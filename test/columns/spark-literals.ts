import { Timestamp } from "spark-node";

const at = Timestamp.fromEpochMicros;
const NINES = "9".repeat(38);

/** Each type has the first Spark line that can send it, and values as SQL and as JavaScript. */
export const LITERALS = [
  { ddl: "void", values: [] },
  {
    ddl: "boolean",
    values: [
      ["true", true],
      ["false", false],
    ],
  },
  {
    ddl: "tinyint",
    values: [
      ["-128", -128],
      ["127", 127],
    ],
  },
  {
    ddl: "smallint",
    values: [
      ["-32768", -32768],
      ["32767", 32767],
    ],
  },
  {
    ddl: "int",
    values: [
      ["-2147483648", -(2 ** 31)],
      ["2147483647", 2 ** 31 - 1],
    ],
  },
  {
    ddl: "bigint",
    values: [
      ["1", 1n],
      ["9007199254740993", 9007199254740993n],
      ["-9223372036854775808", -(2n ** 63n)],
      ["9223372036854775807", 2n ** 63n - 1n],
    ],
  },
  {
    ddl: "float",
    values: [
      ["0.1", Math.fround(0.1)],
      ["'NaN'", NaN],
      ["'-0.0'", -0],
    ],
  },
  {
    ddl: "double",
    values: [
      ["'NaN'", NaN],
      ["'Infinity'", Infinity],
      ["'-Infinity'", -Infinity],
      ["'-0.0'", -0],
      ["'4.9e-324'", Number.MIN_VALUE],
    ],
  },
  {
    ddl: "decimal(10,2)",
    values: [
      ["-123.45", "-123.45"],
      ["-0.05", "-0.05"],
      ["0", "0.00"],
    ],
  },
  {
    ddl: "decimal(38,0)",
    values: [
      [NINES, NINES],
      [`-${NINES}`, `-${NINES}`],
    ],
  },
  { ddl: "decimal(38,38)", values: [[`'-0.${NINES}'`, `-0.${NINES}`]] },
  {
    ddl: "string",
    values: [
      ["'plain'", "plain"],
      ["''", ""],
      ["X'efbbbf00c3a9e282acf09f9880'", "\ufeff\0é€😀"],
    ],
  },
  {
    ddl: "binary",
    values: [
      ["X'00ff80'", Uint8Array.of(0, 255, 128)],
      ["X''", Uint8Array.of()],
    ],
  },
  {
    ddl: "date",
    values: [
      ["'2020-02-29'", "2020-02-29"],
      ["'1582-10-10'", "1582-10-10"],
      ["'-0001-12-31'", "-000001-12-31"],
      ["'+10000-01-01'", "+010000-01-01"],
    ],
  },
  {
    ddl: "timestamp",
    values: [
      ["'2015-11-01 01:30:00.000001-07:00'", at(1446366600000001n)],
      ["'2015-11-01 01:30:00.000001-08:00'", at(1446370200000001n)],
      ["'1969-12-31 23:59:59.999999Z'", at(-1n)],
      ["'9999-12-31 23:59:59.999999Z'", at(253402300799999999n)],
    ],
  },
  {
    ddl: "timestamp_ntz",
    values: [
      ["'2015-03-08 02:30:00'", "2015-03-08T02:30:00"],
      ["'9999-12-31 23:59:59.999999'", "9999-12-31T23:59:59.999999"],
      ["'0001-01-01 00:00:00.01'", "0001-01-01T00:00:00.01"],
    ],
  },
  { ddl: "interval year to month", values: [["interval '-1-2' year to month", -14]] },
  {
    ddl: "interval day to second",
    values: [["interval '-1 00:00:01.000002' day to second", -86_401_000_002n]],
  },
  {
    ddl: "array<int>",
    values: [
      ["array(1, null, 3)", [1, null, 3]],
      ["array()", []],
    ],
  },
  {
    ddl: "map<int,string>",
    values: [
      ["map(2, 'b', 1, null)", new Map().set(2, "b").set(1, null)],
      ["map()", new Map()],
    ],
  },
  {
    ddl: "struct<a:int,b:array<struct<c:map<string,array<date>>>>>",
    values: [
      [
        "struct(1, array(null, struct(null), struct(map('k', array(null, '2020-01-31')))))",
        { a: 1, b: [null, { c: null }, { c: new Map([["k", [null, "2020-01-31"]]]) }] },
      ],
      ["struct(null, null)", { a: null, b: null }],
    ],
  },
  { ddl: "array<void>", values: [["array(null)", [null]]] },
  {
    ddl: "interval",
    since: "4.0",
    values: [
      [
        "make_interval(1, 2, 0, -3, 0, 0, 4.000005)",
        { months: 14, days: -3, microseconds: 4_000_005n },
      ],
    ],
  },
  {
    ddl: "variant",
    since: "4.0",
    values: [
      [
        `parse_json('{"a": [1, 300, 70000, -1.25, 1e300, null, true], "b": {"é": "x"}}')`,
        { a: [1, 300, 70000, -1.25, 1e300, null, true], b: { é: "x" } },
      ],
      ["parse_json('[9007199254740993, 0.1234567890123]')", [9007199254740993n, 0.1234567890123]],
      [NINES, BigInt(NINES)],
      ["repeat('é', 40)", "é".repeat(40)],
      ["X'01'", Uint8Array.of(1)],
      ["timestamp_micros(-1)", at(-1n)],
    ],
  },
  {
    ddl: "time",
    since: "4.1",
    values: [
      ["'23:59:59.999999'", "23:59:59.999999"],
      ["'00:00:00'", "00:00:00"],
    ],
  },
  { ddl: "time(9)", since: "4.3", values: [["'01:02:03.000000004'", "01:02:03.000000004"]] },
];
