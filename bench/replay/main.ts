// Gives a worker's CPU nanoseconds for each row, with no JVM: npm run bench:replay [-- c int]
import { Argument, Command } from "commander";
import { residentBytes } from "../../src/daemon/process-probes.js";
import { MB } from "../../src/worker/worker-settings.js";
import { median } from "../report/results.js";
import { CASES } from "./cases.js";
import { startReplayWorker } from "./replay-worker.js";
import { taskBytes } from "./task-bytes.js";

const WARM_UP_ROWS = 200_000;
const NANOSECONDS_PER_RUN = 200e6;
const RUNS = 5;

const command = new Command("bench:replay")
  .addArgument(new Argument("[cases...]").choices(Object.keys(CASES)))
  .option("--batch-rows <count>", "rows in each batch", Number, 10_000)
  .option("--node-options <flags>", "for the worker, such as --cpu-prof", "")
  .parse();
const { batchRows, nodeOptions } = command.opts<{ batchRows: number; nodeOptions: string }>();

for (const name of command.args.length > 0 ? command.args : Object.keys(CASES)) {
  const task = taskBytes(CASES[name], batchRows);
  const worker = await startReplayWorker(nodeOptions);
  const perRow = async (rows: number): Promise<number> => {
    const batches = Math.ceil(rows / batchRows);
    return (await worker.run(task, batches)) / (batches * batchRows);
  };
  await perRow(WARM_UP_ROWS);
  const rows = NANOSECONDS_PER_RUN / (await perRow(WARM_UP_ROWS));
  const times: number[] = [];
  while (times.length < RUNS) times.push(await perRow(rows));

  const megabytes = Math.round(residentBytes(worker.pid) / MB);
  console.log(`${name.padEnd(14)} ${median(times).toFixed(0).padStart(5)} ns/row  ${megabytes} MB`);
  await worker.stop();
}
