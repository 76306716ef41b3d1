import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Command } from "commander";
import { checkNotRemote } from "../driver/launch/plan-launch.js";
import { isScript, runScript } from "../driver/launch/run-script.js";
import { setSubmitOptions } from "../driver/launch/submit-options.js";
import { submittedSettings, SWITCHES } from "../driver/launch/submitted-settings.js";
import { SparkNodeError } from "../errors.js";
import { setJobOptions, type TravelOptions } from "../modules/travel-options.js";
import { nearestName } from "./nearest-name.js";

export interface Submission {
  readonly options: string[];
  readonly travel: TravelOptions;
  readonly job: string;
  readonly args: string[];
}

/** spark-submit's options, as far as they bear on a job. */
const WITH_VALUES = `--master --conf -c --name --deploy-mode --files --archives --jars --packages
  --exclude-packages --repositories --properties-file --extra-properties-file --driver-memory
  --driver-cores --driver-class-path --driver-default-class-path --driver-java-options
  --driver-library-path --executor-memory --executor-cores --num-executors --total-executor-cores
  --queue --principal --keytab --proxy-user --py-files --remote`.split(/\s+/);
/** Ours, which spark-submit never sees. */
const OWN = ["--include", "--platform"];
const USAGE = "[spark-submit options] job.ts [args]";

const EPILOGUE = `
Beside spark-submit's options:
  --include <path>       a file or folder of the project that travels too; may be repeated
  --platform <platform>  whose prebuilt addons travel: linux-x64 or linux-arm64 (default: this machine's)

Examples:
  spark-node submit --master local[4] job.ts input.csv
  spark-node submit --master yarn --deploy-mode cluster job.ts input.csv`;

export const submitCommand = new Command("submit")
  .description("run a TypeScript job through spark-submit")
  .usage(USAGE)
  .argument("[words...]", "spark-submit's options, then the job, then its own arguments")
  .addHelpText("after", EPILOGUE)
  // Whatever follows the job is the job's, even --help.
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (words: string[], _options, command: Command) => {
    if (words[0] === "--help" || words[0] === "-h") command.help();
    await runJob(parseSubmission(words));
  });

export function parseSubmission(words: readonly string[]): Submission {
  const options: string[] = [];
  const travel: { include: string[]; platform?: string } = { include: [] };
  let at = 0;
  while (words[at]?.startsWith("-")) {
    const option = words.slice(at, (at += wordsInOption(words[at])));
    const [name, ...joined] = option[0].split("=");
    const value = option.at(1) ?? joined.join("=");
    if (name === "--include") travel.include.push(value);
    else if (name === "--platform") travel.platform = value;
    else options.push(...option);
  }
  const [job, ...args] = words.slice(at);
  if (job === undefined || !isScript(job)) {
    const problem =
      job === undefined ? "No job was given" : `${job} is not a TypeScript or JavaScript file`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", `${problem}. Use: spark-node submit ${USAGE}`);
  }
  return { options, travel, job, args };
}

function wordsInOption(word: string): number {
  const [name] = word.split("=");
  if (SWITCHES.includes(name)) return 1;
  if ([...WITH_VALUES, ...OWN].includes(name)) return name === word ? 2 : 1;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `submit has no option ${name}. ${nearestName(name, [...WITH_VALUES, ...SWITCHES, ...OWN])}`,
  );
}

/**
 * In client mode the job runs in this process, so the terminal, signals and exit code are its own.
 * It starts spark-submit, with the options, when it asks for a session.
 */
async function runJob(submission: Submission): Promise<void> {
  const { options, travel, job, args } = submission;
  checkNotRemote(options);
  const file = resolve(job);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new SparkNodeError("ERR_FILE_NOT_FOUND", `There is no job at ${file}.`);
  }
  const settings = submittedSettings(options);
  if (settings.get("spark.submit.deployMode") === "cluster") {
    const { submitToCluster } = await import("./submit/submit-to-cluster.js");
    process.exitCode = await submitToCluster(submission, settings);
    return;
  }
  setSubmitOptions(options);
  setJobOptions(travel);
  await runScript(file, args);
}
