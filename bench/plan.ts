import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { udf } from "spark-node";
import { installerClass, JVM_JAR } from "../src/archive/jvm-jar.js";
import { WORKER_FILE } from "../src/daemon/worker-file.js";
import { definitionOf, type FunctionDefinition } from "../src/functions/definition.js";
import { WORKER_VERSION } from "../src/protocol/settings.js";
import { toSparkJson } from "../src/types/spark-json.js";
import * as functions from "./functions.js";
import { BENCH, CACHE } from "./set-up.js";
import { toCommand } from "./to-command.js";
import { WORKLOADS } from "./workloads.js";

export interface PlanOptions {
  readonly runs: number;
  readonly patience: number;
  readonly scale: number;
  readonly forms?: string[];
}

/** What peers/measure.py is to run. */
export function makePlan(letters: string[], { runs, patience, scale, forms }: PlanOptions): object {
  const workloads = letters.map((letter) => [letter, planWorkload(letter, scale)]);
  return {
    runs,
    patience,
    forms,
    worker: { path: WORKER_FILE, version: WORKER_VERSION },
    operator: { jar: JVM_JAR, installer: installerClass() },
    peakMemory: forPySpark("peakMemory", functions.peakMemory),
    workloads: Object.fromEntries(workloads) as object,
  };
}

function planWorkload(letter: string, scale: number): object {
  const { name, shape, size, schema, row } = WORKLOADS[letter];
  const makeRow = forPySpark("makeRow", udf(row, schema));
  const version = createHash("sha256")
    .update(schema)
    .update(readFileSync(join(BENCH, "rows.ts")))
    .digest("hex")
    .slice(0, 8);
  return {
    shape,
    size: Math.ceil(size * scale),
    function: forPySpark(name, functions[name]),
    makeRow,
    plainLoop: [process.execPath, "--import", "tsx", join(BENCH, "plain-loop.ts"), letter],
    data: join(CACHE, "data", `${name}-${version}`),
  };
}

function forPySpark(name: string, f: unknown): { command: string; type: string } {
  const { command, ...rest } = toCommand(name, f);
  const { type } = definitionOf(f) as FunctionDefinition;
  return { ...rest, command: command.toString("base64"), type: toSparkJson(type) };
}
