import { createHash } from "node:crypto";
import { join } from "node:path";
import { udf } from "spark-node";
import { WORKER_FILE } from "../src/daemon/worker-file.js";
import { definitionOf, type FunctionDefinition } from "../src/functions/definition.js";
import { toSparkJson } from "../src/types/spark-json.js";
import * as functions from "./functions.js";
import { buildFloorWorker, CACHE } from "./set-up.js";
import { toCommand } from "./to-command.js";
import { ALTERNATIVE_SETTINGS, WORKLOADS, type Workload } from "./workloads.js";

export interface PlanOptions {
  readonly runs: number;
  readonly scale: number;
}

/** What peers/measure.py is to run. */
export async function makePlan(letters: string[], { runs, scale }: PlanOptions): Promise<object> {
  const workloads = letters.map((letter) => [letter, planWorkload(WORKLOADS[letter], scale)]);
  return {
    runs,
    workers: { sparkNode: WORKER_FILE, floor: await buildFloorWorker() },
    peakMemory: forPySpark("peakMemory", functions.peakMemory),
    workloads: Object.fromEntries(workloads) as object,
  };
}

function planWorkload(workload: Workload, scale: number): object {
  const { name, shape, size, schema, row, triesSettings } = workload;
  const makeRow = forPySpark("makeRow", udf(row, schema));
  const version = createHash("sha256").update(makeRow.command).digest("hex").slice(0, 8);
  return {
    shape,
    size: Math.ceil(size * scale),
    function: forPySpark(name, functions[name]),
    makeRow,
    alternatives: triesSettings ? ALTERNATIVE_SETTINGS : [],
    data: join(CACHE, "data", `${name}-${version}`),
  };
}

function forPySpark(name: string, f: unknown): { command: string; type: string } {
  const { command, ...rest } = toCommand(name, f);
  const { type } = definitionOf(f) as FunctionDefinition;
  return { ...rest, command: command.toString("base64"), type: toSparkJson(type) };
}
