import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Command } from "commander";
import { checkDriverRunsHere } from "../driver/launch/plan-launch.js";
import { runScript } from "../driver/launch/run-script.js";
import { setSubmitOptions } from "../driver/launch/submit-options.js";
import { SparkNodeError } from "../errors.js";

export interface Submission {
  readonly options: string[];
  readonly job: string;
  readonly args: string[];
}

/** Every other option of spark-submit takes a value. */
const SWITCHES = new Set(["--verbose", "-v", "--supervise", "--load-spark-defaults"]);
const USAGE = "[spark-submit options] job.ts [args]";

export const submitCommand = new Command("submit")
  .description("run a TypeScript job through spark-submit")
  .usage(USAGE)
  .argument("[words...]", "spark-submit's options, then the job, then its own arguments")
  .addHelpText("after", "\nExample:\n  spark-node submit --master local[4] job.ts input.csv")
  // Whatever follows the job is the job's, even --help.
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (words: string[], _options, command: Command) => {
    if (words[0] === "--help" || words[0] === "-h") command.help();
    await runJob(parseSubmission(words));
  });

export function parseSubmission(words: readonly string[]): Submission {
  let at = 0;
  while (words[at]?.startsWith("-"))
    at += SWITCHES.has(words[at]) || words[at].includes("=") ? 1 : 2;
  const [job, ...args] = words.slice(at);
  if (job === undefined || !/\.[cm]?[jt]s$/.test(job)) {
    const problem =
      job === undefined ? "No job was given" : `${job} is not a TypeScript or JavaScript file`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", `${problem}. Use: spark-node submit ${USAGE}`);
  }
  return { options: words.slice(0, at), job, args };
}

/**
 * The job runs in this process, so the terminal, signals and exit code are its own. It starts
 * spark-submit, with the options, when it asks for a session.
 */
async function runJob({ options, job, args }: Submission): Promise<void> {
  checkDriverRunsHere(options);
  const file = resolve(job);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new SparkNodeError("ERR_FILE_NOT_FOUND", `There is no job at ${file}.`);
  }
  setSubmitOptions(options);
  await runScript(file, args);
}
