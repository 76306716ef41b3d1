import type { LinkedModule } from "../../modules/module-graph.js";
import {
  ENVIRONMENT_REMEDY,
  environmentReads,
  namesRead,
} from "../../modules/syntax/environment-reads.js";
import { namedFiles } from "../../modules/syntax/named-files.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import { isIncluded, jobOptions, notIncluded } from "../../modules/travel-options.js";
import type { Obstacle } from "../source/find-obstacle.js";
import { parseScript } from "../source/parse-script.js";
import type { Reached } from "./call-graph.js";
import { nodeCallAt } from "./node-calls.js";
import type { Program } from "./program.js";

/** Why workers cannot evaluate these modules, if they cannot. */
export function findModuleObstacle(
  program: Program,
  modules: readonly LinkedModule[],
  needsDriversEnvironment: boolean,
): Obstacle | undefined {
  const job = modules.find(({ file }) => program.isJob(file));
  if (job) {
    return {
      problem: `it needs ${job.file}, and importing that would run the job again`,
      remedy: "Move what other modules import from that file into a module of its own.",
    };
  }
  const read =
    needsDriversEnvironment &&
    runAtLoad(program, modules).find(
      ({ parsed, node }) => environmentReads(parsed).includes(node) && !namesRead(parsed, node),
    );
  if (!read) return undefined;
  return {
    problem: `${lineOf(read.parsed, read.node.start)} reads the environment or the arguments as a whole`,
    remedy: `Read each variable by its name, as process.env.NAME. Or: ${ENVIRONMENT_REMEDY}`,
  };
}

/** A call at the modules' top level that writes a file, starts a program or uses the network. */
export function findAction(program: Program, modules: readonly LinkedModule[]): string | undefined {
  const action = runAtLoad(program, modules).find((it) => nodeCallAt(it)?.reach === "acts");
  return action && `${lineOf(action.parsed, action.node.start)} calls ${nodeCallAt(action)?.name}`;
}

/** A sentence for each of the driver's files that the code uses, and that does not travel. */
export function findMissingFiles(run: readonly Reached[]): string[] {
  const options = jobOptions();
  const missing = run.flatMap(({ parsed, node }) =>
    namedFiles(parsed, [node])
      .filter(({ file }) => !isIncluded(file, options))
      .map(({ file }) => `${lineOf(parsed, node.start)} uses ${notIncluded(file)}`),
  );
  const read =
    missing.length === 0 &&
    !options.include?.length &&
    run.find((it) => nodeCallAt(it)?.reach === "reads");
  if (!read) return missing;
  const where = lineOf(read.parsed, read.node.start);
  return [
    `${where} reads a file of the driver's, which executors may not have. Send it with --include, and name it by a relative path.`,
  ];
}

export function runAtLoad(program: Program, modules: readonly LinkedModule[]): Reached[] {
  return modules.flatMap(({ file }) => {
    const script = program.scriptOf(file);
    return script ? program.runBy(parseScript(script)) : [];
  });
}
