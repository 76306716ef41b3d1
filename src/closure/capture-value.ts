import { isUsersFile } from "../modules/resolve-import.js";
import { joinCode } from "../modules/syntax/mapped-code.js";
import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import { Program } from "./changes/program.js";
import { findMissingFiles } from "./changes/review-module.js";
import { Survey } from "./changes/survey.js";
import { Choices } from "./choices.js";
import type { SizeLimit } from "../graph/graph-writer.js";
import { RUNTIME } from "../graph/recipe.js";
import { refreshPlatform } from "../graph/platform.js";
import { jobProject, type JobProject } from "./job-project.js";
import { noteBroadcastInstances } from "./plan/class-tests.js";
import { planValue } from "./plan/plan-value.js";
import { Walk } from "./plan/walk.js";
import { Refusal, type Place } from "../graph/refusal.js";
import { runByDeclaration } from "./remake/judge.js";
import { MAY_SHARE, writeRemake } from "./remake/write-remake.js";

export interface CapturedValue {
  /** An encoded bundle. */
  readonly bundle: Buffer;
  readonly hash: string;
  /** The broadcasts that the value refers to. */
  readonly broadcastIds: string[];
  /** The crates of its packages and included files, which must reach the executors. */
  readonly files: string[];
  /** Where a worker may differ from the driver. */
  readonly warnings: string[];
}

const FUNCTION_LIMIT: SizeLimit = {
  bytes: 256 * 2 ** 20,
  remedy: "Each task copies what a function holds. Send large data with spark.broadcast(value).",
};

/** The JVM holds a broadcast in one array, of under 2 GB. */
const BROADCAST_LIMIT: SizeLimit = {
  bytes: 2000 * 2 ** 20,
  remedy:
    "Split it among several broadcasts, keep it in typed arrays, or join a DataFrame instead.",
};

/**
 * Bundles a function or a broadcast's value with all that it refers to. `label` starts the path in
 * a refusal.
 *
 * The user's own code and data are copied as they are now. If something cannot be, the walk starts
 * again with another choice for it.
 */
export function captureValue(
  value: unknown,
  label: string,
  role: "function" | "broadcast" = typeof value === "function" ? "function" : "broadcast",
): CapturedValue {
  refreshPlatform();
  const root: Place = { parent: undefined, step: { label }, value };
  const isFunction = role === "function";
  const limit = isFunction ? FUNCTION_LIMIT : BROADCAST_LIMIT;
  const choices = new Choices();

  for (;;) {
    const { origins, importedFiles, remakes } = choices;
    const walk = new Walk({ origins, importedFiles, remakes, limit }, planValue);
    const program = (): Program =>
      new Program((fn) => [...walk.sites].some(({ node }) => node === fn));
    try {
      const sharesCells = walkFrom(root, walk);
      const needsProject =
        walk.imports.files.length > 0 ||
        remakes.length > 0 ||
        (isFunction && walk.imports.hasIncludes);
      const linked = needsProject ? link(root, walk, choices, program()) : undefined;
      if (needsProject && !linked) continue;
      walk.liveBindings.check([...importedFiles], (it) => walk.isNamed(it));
      if (!isFunction)
        noteBroadcastInstances([...walk.prototypes.keys()].filter((it) => !walk.isNamed(it)));
      return assemble(walk, linked, !sharesCells && !walk.graph.sharesWithDeclaration);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      choices.avoid(error, program());
    }
  }
}

/** Gives whether closures share a variable. */
function walkFrom({ value, step }: Place, walk: Walk): boolean {
  const { graph, remade } = walk;
  if (remade.remakes.length > 0) {
    graph.startKept();
    for (const remake of remade.remakes) writeRemake(walk, remake);
    graph.endKept();
  }
  graph.value(value, undefined, step);
  walk.fill();
  if (walk.broadcastIds.size > 0) walk.classTests.check();
  return walk.cells.joinShared(graph);
}

/** The packages and modules that go with the walk's value. Undefined if the choices have changed. */
function link(root: Place, walk: Walk, choices: Choices, program: Program): JobProject | undefined {
  const { files, areOnlyForLazy } = walk.imports;
  for (const { specifier, place } of files) {
    const obstacle = choices.importedFiles.has(specifier)
      ? undefined
      : choices.obstacleOf(specifier);
    if (obstacle)
      throw new Refusal(place, obstacle.problem, obstacle.remedy, { mayMakeThere: false });
  }
  if (choices.import(files.map(({ specifier }) => specifier).filter(isUsersFile))) return undefined;
  const survey = new Survey(walk, program, root);
  if (
    choices.ruleOutAny(program, !areOnlyForLazy, survey.changedAtLoad) ||
    choices.import(survey.toImport)
  )
    return undefined;
  survey.refuseSureChange();

  const isForLazy = areOnlyForLazy && choices.importedFiles.size > 0;
  const linked = jobProject(survey.loads, files, !isForLazy);
  const missing = walk.remade.remakes.flatMap((remake) =>
    findMissingFiles(runByDeclaration(remake, program)),
  );
  return {
    ...linked,
    warnings: [...new Set([...linked.warnings, ...survey.warnings, ...missing])],
  };
}

function assemble(
  { graph, broadcastIds, remade }: Walk,
  linked: JobProject | undefined,
  mayShare: boolean,
): CapturedValue {
  const operands = "(__sparkNodeData, __sparkNodeMakers)";
  const hasKept = remade.remakes.length > 0;
  const code = joinCode([
    ...(linked ? [{ code: `${linked.code} const ${MAY_SHARE} = ${mayShare};` }] : []),
    { code: `const ${RUNTIME} = require("spark-node/revive"), __sparkNodeMakers = [` },
    ...Array.from(graph.makers.keys(), (maker) =>
      typeof maker === "string" ? { code: `${maker},` } : { ...maker, code: `${maker.code},` },
    ),
    {
      code: `]; module.exports = ${hasKept ? `${RUNTIME}.readKeptGraph` : `() => ${RUNTIME}.readGraph`}${operands};`,
    },
  ]);
  const { project, files = [], warnings = [] } = linked ?? {};
  const bundle = encodeBundle({ ...code, data: graph.finish(), project });
  return { bundle, hash: hashBundle(bundle), broadcastIds: [...broadcastIds], files, warnings };
}
