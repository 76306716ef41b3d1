// Prints the seconds that a workload's function takes on so many rows, with no Spark and no Arrow.
import { definitionOf, type FunctionDefinition } from "../src/functions/definition.js";
import * as functions from "./functions.js";
import { median } from "./report/results.js";
import { WORKLOADS } from "./workloads.js";

const DISTINCT_ROWS = 20_000;
const RUNS = 3;

const { name, row } = WORKLOADS[process.argv[2]];
const count = Number(process.argv[3]);
const { fn } = definitionOf(functions[name]) as FunctionDefinition;
const call = fn as (first: unknown, second: unknown) => unknown;
// Through JSON, so that each string is flat, as a decoded one is.
const made = Array.from({ length: DISTINCT_ROWS }, (_, id) => Object.values(row(id)));
const rows = JSON.parse(JSON.stringify(made)) as unknown[][];
const [firsts, seconds] = [0, 1].map((at) => rows.map((values) => values[at]));
const results = new Array<unknown>(1000);

function timed(): number {
  const start = performance.now();
  for (let done = 0; done < count; done++) {
    const at = done % DISTINCT_ROWS;
    results[done % results.length] = call(firsts[at], seconds[at]);
  }
  return (performance.now() - start) / 1000;
}

console.log(median(Array.from({ length: RUNS }, timed)).toFixed(4));
