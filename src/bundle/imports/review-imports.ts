import { generatedPositionFor, LEAST_UPPER_BOUND } from "@jridgewell/trace-mapping";
import { relative } from "node:path";
import type { Capture } from "../capture.js";
import { userScripts, type Script } from "../inspect/scripts.js";
import { ENVIRONMENT_REMEDY } from "../refusal.js";
import { environmentReads } from "../source/environment-reads.js";
import type { Obstacle } from "../source/find-obstacle.js";
import { lineOf, originalPosition } from "../source/original-position.js";
import { parseScript } from "../source/parse-script.js";
import { contains, isTopLevel } from "../source/syntax.js";
import type { BuiltCode } from "./build-code.js";
import { findChangedState } from "./changed-state.js";
import { findSetUps, type FoundSetUp } from "./find-set-ups.js";
import { isJob } from "./is-job.js";
import { isUsersFile, type Import } from "./resolve-import.js";

const SET_UP_REMEDY =
  "Do that at the top level of a module other than the job's own, or inside lazy(() => ...), so " +
  "that workers do it too. Or give the function what it needs in a variable.";

/**
 * A bundled module is evaluated afresh on each worker. This gives the reason why it would differ
 * there from the driver's, or else the further imports that would make it the same.
 */
export function reviewImports(built: BuiltCode, capture: Capture): Obstacle | Import[] {
  const bundled = new Set(built.inputs.map(({ file }) => file));
  const job = [...bundled].filter(isUsersFile).find(isJob);
  if (job !== undefined) {
    return {
      problem: `it needs ${job}, and importing that would run the job again`,
      remedy: "Move what other modules import from that file into a module of its own.",
    };
  }

  const setUps = findSetUps(bundled);
  const isRepeated = ({ file, parsed, node }: FoundSetUp): boolean =>
    bundled.has(file) ||
    [...capture.sites].some((it) => it.parsed === parsed && contains(it.node, node));
  const missing: Import[] = [];
  for (const setUp of setUps.filter((it) => !isRepeated(it))) {
    const { parsed, node, file, from, target, isBareImport } = setUp;
    if (isBareImport) {
      if (!bundled.has(target)) missing.push({ ...from, kind: "effect" });
    } else if (isJob(file)) {
      const where = lineOf(parsed, node.start);
      const problem = `the job changes ${from.specifier} (${where}), and workers would not see that`;
      return { problem, remedy: SET_UP_REMEDY };
    } else if (isTopLevel(parsed, node)) {
      missing.push({ kind: "effect", specifier: file, importer: file });
    }
  }
  if (missing.length > 0) return missing;

  // Importers come before what they import, whose exports they lead to.
  const scripts = [...bundled]
    .reverse()
    .flatMap((file) => userScripts().filter((it) => it.file === file));
  for (const script of scripts) {
    const read = capture.imports.areOnlyForLazy ? undefined : findEnvironmentRead(script, built);
    if (read)
      return { problem: `${read} reads the process's environment`, remedy: ENVIRONMENT_REMEDY };
    const isSetUpThere = setUps.some(
      (it) => it.target === script.file && !it.isBareImport && isTopLevel(it.parsed, it.node),
    );
    const changed = isSetUpThere ? undefined : findChangedState(script, capture.imports.origins);
    if (changed !== undefined) {
      const problem = `the driver has changed ${changed} in ${script.file}, and workers would not see that`;
      return { problem, remedy: SET_UP_REMEDY };
    }
  }
  return [];
}

/** A read that esbuild has dropped as unused does not count. */
function findEnvironmentRead(script: Script, { trace, folder }: BuiltCode): string | undefined {
  const parsed = parseScript(script);
  const read = environmentReads(parsed).find(({ start }) => {
    const { file, line } = originalPosition(parsed, start);
    const source = relative(folder, file).replaceAll("\\", "/");
    return (
      generatedPositionFor(trace, { source, line, column: 0, bias: LEAST_UPPER_BOUND }).line !==
      null
    );
  });
  return read && lineOf(parsed, read.start);
}
