import * as functions from "./functions.js";
import * as rows from "./rows.js";

export interface Workload {
  readonly title: string;
  /** The export of functions.ts. Its peers have the same name. */
  readonly name: keyof typeof functions;
  /**
   * What is stressed: rows from Parquet, the same with every column kept beside the result, groups
   * from Parquet, tasks of a range, or a new daemon.
   */
  readonly shape: "rows" | "wide" | "groups" | "tasks" | "cold";
  /** How many rows; for tasks, how many tasks. */
  readonly size: number;
  readonly schema: string;
  readonly row: (id: number) => Record<string, unknown>;
}

const ARITHMETIC = { name: "arithmetic", schema: "x double, y double", row: rows.numbers } as const;

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  a: {
    ...ARITHMETIC,
    title: "arithmetic on doubles",
    shape: "rows",
    size: 10_000_000,
  },
  b: {
    title: "string concatenation",
    name: "fullName",
    shape: "rows",
    size: 2_500_000,
    schema: "first string, last string",
    row: rows.names,
  },
  c: {
    title: "log line to struct",
    name: "parseLog",
    shape: "rows",
    size: 1_400_000,
    schema: "line string",
    row: rows.logLine,
  },
  d: {
    title: "JSON parsed and priced",
    name: "priceOrder",
    shape: "rows",
    size: 1_000_000,
    schema: "json string",
    row: rows.orderJson,
  },
  e: {
    title: "edit distance",
    name: "editDistance",
    shape: "rows",
    size: 2_000_000,
    schema: "a string, b string",
    row: rows.words,
  },
  f: {
    title: "structs to a map",
    name: "centsBySku",
    shape: "rows",
    size: 1_200_000,
    schema: "items array<struct<sku:string,quantity:int,cents:int>>",
    row: rows.basket,
  },
  g: {
    title: "groups of five rows",
    name: "summarise",
    shape: "groups",
    size: 200_000 * rows.GROUP_ROWS,
    schema: "key int, amount double",
    row: rows.sale,
  },
  h: {
    ...ARITHMETIC,
    title: "tiny tasks",
    shape: "tasks",
    size: 200,
  },
  i: {
    ...ARITHMETIC,
    title: "first result, cold",
    shape: "cold",
    size: 1,
  },
  j: {
    title: "a, beside 20 other columns",
    name: "arithmetic",
    shape: "wide",
    size: 1_000_000,
    schema: `x double, y double, ${rows.OTHERS.map((at) => `n${at} int, s${at} string`).join()}`,
    row: rows.wide,
  },
};
