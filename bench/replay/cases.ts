import { udf } from "spark-node";
import * as functions from "../functions.js";
import { names } from "../rows.js";
import { WORKLOADS } from "../workloads.js";
import type { Replayed } from "./task-bytes.js";

const DAY = 86_400_000;
const iso = (id: number): string => new Date(id * (DAY + 1001)).toISOString();

/** A column of the type, through a function that gives back its argument. */
function unchanged(type: string, value: (id: number) => unknown): Replayed {
  const f = udf((given: never) => given, type);
  return { f, schema: `value ${type}`, row: (id) => ({ value: value(id) }) };
}

const TYPES: Record<string, Replayed> = {
  boolean: unchanged("boolean", (id) => id % 3 === 0),
  int: unchanged("int", (id) => id),
  bigint: unchanged("bigint", (id) => id * 1e9),
  float: unchanged("float", (id) => id / 8),
  double: unchanged("double", (id) => id / 7),
  "double-nulls": unchanged("double", (id) => (id % 10 === 0 ? null : id / 7)),
  decimal: unchanged("decimal(12,2)", (id) => id * 1.25),
  "string-ascii": unchanged("string", (id) => names(id * 10 + 1).first),
  "string-mixed": unchanged("string", (id) => names(id).first),
  binary: unchanged("binary", (id) => Buffer.from(names(id).first)),
  date: unchanged("date", (id) => iso(id).slice(0, 10)),
  timestamp: unchanged("timestamp", (id) => new Date(iso(id))),
  timestamp_ntz: unchanged("timestamp_ntz", (id) => iso(id).slice(0, -1)),
  time: unchanged("time(6)", (id) => iso(id).slice(11, -1)),
  interval: unchanged("interval day to second", (id) => BigInt(id)),
  array: unchanged("array<int>", (id) => [id, id + 1, id + 2]),
  map: unchanged("map<string,int>", (id) => ({ x: id, y: id + 1, z: id + 2 })),
  struct: unchanged("struct<x:int,y:double>", (id) => ({ x: id, y: id / 7 })),
  variant: unchanged("variant", (id) => ({ x: id, y: "text" })),
};

const workloads = Object.entries(WORKLOADS)
  .filter(([, { shape }]) => shape === "rows" || shape === "groups")
  .map(([letter, { name, schema, row }]) => [letter, { f: functions[name], schema, row }] as const);

export const CASES: Record<string, Replayed> = { ...TYPES, ...Object.fromEntries(workloads) };
