// Times our functions and their peers on real Spark: npm run bench [-- a c --runs 3]
import { Argument, Command } from "commander";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { repeated } from "../src/cli/option-values.js";
import { installSpark } from "../src/driver/install-spark.js";
import { JOB_DEFAULTS } from "../src/driver/launch/job-defaults.js";
import { makePlan, type PlanOptions } from "./plan.js";
import type { Results } from "./report/results.js";
import { tables } from "./report/tables.js";
import { BENCH, CACHE, compileJavaPeers, installPython } from "./set-up.js";
import { SPARK_LINE } from "./to-command.js";
import { WORKLOADS } from "./workloads.js";

const SETTINGS = {
  ...JOB_DEFAULTS,
  "spark.master": "local[2]",
  "spark.driver.memory": "4g",
  "spark.ui.enabled": "false",
  "spark.sql.shuffle.partitions": "2",
  // One task for each core, at any size.
  "spark.sql.files.maxPartitionBytes": "16g",
};

const command = new Command("bench")
  .addArgument(new Argument("[workloads...]").choices(Object.keys(WORKLOADS)))
  .option("--runs <count>", "timed runs of each form", Number, 5)
  .option("--patience <seconds>", "a form that has taken this long gets no further run", Number, 5)
  .option("--scale <factor>", "multiplies every workload's size", Number, 1)
  .option("--forms <names>", "only these, such as sparkNode,java", (names) => names.split(","))
  .option("--conf <key=value>", "a Spark setting, for every form", repeated)
  .option("--out <file>", "where the results go", join(CACHE, "results.json"))
  .parse();
const options = command.opts<PlanOptions & { conf?: string[]; out: string }>();
const letters = command.args.length > 0 ? command.args : Object.keys(WORKLOADS);
const settings = Object.entries(SETTINGS).map((pair) => pair.join("="));
settings.push(...(options.conf ?? []));

mkdirSync(CACHE, { recursive: true });
const [planFile, output] = [join(CACHE, "plan.json"), join(CACHE, "measured.json")];
writeFileSync(planFile, JSON.stringify({ ...makePlan(letters, options), output }));

const sparkHome = await installSpark(SPARK_LINE);
execFileSync(
  join(sparkHome, "bin/spark-submit"),
  [
    ...["--driver-class-path", compileJavaPeers(sparkHome)],
    ...settings.flatMap((setting) => ["--conf", setting]),
    ...[join(BENCH, "peers/measure.py"), planFile],
  ],
  {
    stdio: "inherit",
    env: {
      ...process.env,
      SPARK_HOME: sparkHome,
      SPARK_LOCAL_IP: "127.0.0.1",
      PYSPARK_PYTHON: installPython(),
      // These would keep numpy from choosing the kernels that suit the machine.
      OPENBLAS_CORETYPE: undefined,
      OPENBLAS_L2_SIZE: undefined,
    },
  },
);

const { versions, workloads } = JSON.parse(readFileSync(output, "utf8")) as Results;
const results: Results = {
  machine: `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB`,
  versions: { ...versions, Node: process.versions.node },
  settings,
  workloads,
};
writeFileSync(options.out, `${JSON.stringify(results, null, 2)}\n`);
console.log(Object.values(tables(results)).join("\n\n"));
