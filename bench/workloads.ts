import * as functions from "./functions.js";
import * as rows from "./rows.js";

export type Peer = "pythonRow" | "pythonVectorised" | "java" | "builtIn" | "floor";

export interface Workload {
  readonly title: string;
  /** The export of functions.ts. Its peers have the same name. */
  readonly name: keyof typeof functions;
  /** What is stressed: rows from Parquet, groups from Parquet, tasks of a range, or a new daemon. */
  readonly shape: "rows" | "groups" | "tasks" | "cold";
  /** How many rows; for tasks, how many tasks. */
  readonly size: number;
  readonly schema: string;
  readonly row: (id: number) => Record<string, unknown>;
  /** Whether our form is also timed under each of `ALTERNATIVE_SETTINGS`. */
  readonly triesSettings?: boolean;
  /** The most that our time may be, as a multiple of a peer's. */
  readonly targets: Partial<Record<Peer, number>>;
}

/** Session settings that might lower Spark's own cost. */
export const ALTERNATIVE_SETTINGS = [
  "spark.sql.execution.arrow.pythonUDF.columnarInput.enabled=true",
  "spark.sql.execution.arrow.maxRecordsPerBatch=2000",
  "spark.sql.execution.arrow.maxRecordsPerBatch=50000",
  "spark.sql.execution.pandas.udf.buffer.size=1048576",
];

const ARITHMETIC = { name: "arithmetic", schema: "x double, y double", row: rows.numbers } as const;

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  a: {
    ...ARITHMETIC,
    title: "arithmetic on doubles",
    shape: "rows",
    size: 10_000_000,
    triesSettings: true,
    targets: { pythonVectorised: 1.05, floor: 1.05 },
  },
  b: {
    title: "string concatenation",
    name: "fullName",
    shape: "rows",
    size: 2_500_000,
    schema: "first string, last string",
    row: rows.names,
    targets: { pythonVectorised: 1.05, floor: 1.15 },
  },
  c: {
    title: "log line to struct",
    name: "parseLog",
    shape: "rows",
    size: 1_400_000,
    schema: "line string",
    row: rows.logLine,
    targets: { pythonVectorised: 0.8, java: 1.2 },
  },
  d: {
    title: "JSON parsed and priced",
    name: "priceOrder",
    shape: "rows",
    size: 1_000_000,
    schema: "json string",
    row: rows.orderJson,
    targets: { pythonVectorised: 1, java: 1.2 },
  },
  e: {
    title: "edit distance",
    name: "editDistance",
    shape: "rows",
    size: 2_000_000,
    schema: "a string, b string",
    row: rows.words,
    targets: { pythonVectorised: 1.3, java: 1.5 },
  },
  f: {
    title: "structs to a map",
    name: "centsBySku",
    shape: "rows",
    size: 1_200_000,
    triesSettings: true,
    schema: "items array<struct<sku:string,quantity:int,cents:int>>",
    row: rows.basket,
    targets: { pythonVectorised: 1.15, floor: 1.4 },
  },
  g: {
    title: "groups of five rows",
    name: "summarise",
    shape: "groups",
    size: 200_000 * rows.GROUP_ROWS,
    schema: "key int, amount double",
    row: rows.sale,
    targets: { pythonVectorised: 1 / 7, floor: 1.1 },
  },
  h: {
    ...ARITHMETIC,
    title: "tiny tasks",
    shape: "tasks",
    size: 500,
    targets: { pythonVectorised: 1 / 8, floor: 1.1 },
  },
  i: {
    ...ARITHMETIC,
    title: "first result, cold",
    shape: "cold",
    size: 1,
    targets: { pythonVectorised: 1 },
  },
};
