import { generatedPositionFor, LEAST_UPPER_BOUND } from "@jridgewell/trace-mapping";
import { relative } from "node:path";
import type { Capture } from "../capture.js";
import type { Script } from "../inspect/scripts.js";
import { ENVIRONMENT_REMEDY, environmentReads } from "../source/environment-reads.js";
import type { Obstacle } from "../source/find-obstacle.js";
import { lineOf, originalPosition } from "../source/original-position.js";
import { parseScript } from "../source/parse-script.js";
import { contains, isTopLevel } from "../source/syntax.js";
import type { BuiltCode } from "./build-code.js";
import { findChangedState } from "./changed-state.js";
import { findSetUps, type FoundSetUp } from "./find-set-ups.js";
import { isJob } from "./is-job.js";
import type { Linked } from "./link-imports.js";
import { isUsersFile, type Import } from "./resolve-import.js";
import { scriptsOf } from "./user-scripts.js";

/**
 * A bundled module is evaluated afresh on each worker. This gives the reason why it would differ
 * there from the driver's, or else the further imports that would make it the same.
 */
export function reviewImports({ built, obstacle }: Linked, capture: Capture): Obstacle | Import[] {
  const bundled = new Set(built.inputs.map(({ file }) => file));
  const usersFiles = [...bundled].filter(isUsersFile);
  const job = usersFiles.find(isJob);
  if (job !== undefined) {
    return {
      problem: `it needs ${job}, and importing that would run the job again`,
      remedy: "Move what other modules import from that file into a module of its own.",
    };
  }
  if (obstacle) return obstacle;

  const setUps = findSetUps(bundled);
  const leftBehind = setUps.filter((it) => !bundled.has(it.file) && !isCopied(it, capture));
  const byJob = leftBehind.find(({ file, isBareImport }) => !isBareImport && isJob(file));
  if (byJob) {
    const { from, parsed, node } = byJob;
    return unseenChange(`the job changes ${from.specifier} (${lineOf(parsed, node.start)})`);
  }
  const byHelper = leftBehind.find(
    (it) => !it.isBareImport && !isMadeAtLoad(it) && !isUsersFile(it.target),
  );
  if (byHelper) {
    const { from, parsed, node } = byHelper;
    const place = lineOf(parsed, node.start);
    return unseenChange(`a function on the driver can change ${from.specifier} (${place})`);
  }
  const missing = leftBehind.flatMap((setUp) => importToRepeat(setUp, bundled) ?? []);
  if (missing.length > 0) return missing;

  // Importers go first, since they lead to the exports of what they import.
  for (const script of usersFiles.reverse().flatMap(scriptsOf)) {
    const read = !capture.imports.areOnlyForLazy && findEnvironmentRead(script, built);
    if (read) return { problem: `${read} reads the environment`, remedy: ENVIRONMENT_REMEDY };
    const isSetUpThere = setUps.some((it) => it.target === script.file && isMadeAtLoad(it));
    const changed = !isSetUpThere && findChangedState(script, capture.imports.origins);
    if (changed) return unseenChange(`the driver has changed ${changed} in ${script.file}`);
  }
  return [];
}

function isCopied({ parsed, node }: FoundSetUp, { sites }: Capture): boolean {
  return [...sites].some((site) => site.parsed === parsed && contains(site.node, node));
}

function isMadeAtLoad({ parsed, node, isBareImport }: FoundSetUp): boolean {
  return !isBareImport && isTopLevel(parsed, node);
}

function importToRepeat(setUp: FoundSetUp, bundled: ReadonlySet<string>): Import | undefined {
  const { file, from, target, isBareImport } = setUp;
  if (isMadeAtLoad(setUp)) return { kind: "effect", specifier: file, importer: file };
  return isBareImport && !bundled.has(target) ? { ...from, kind: "effect" } : undefined;
}

function unseenChange(change: string): Obstacle {
  return {
    problem: `${change}, and workers would not see that`,
    remedy:
      "Make the change at the top level of a module other than the job's own, or inside " +
      "lazy(() => ...), so that workers make it too. Or give the function the value in a variable.",
  };
}

/** A read that esbuild has dropped as unused does not count. */
function findEnvironmentRead(script: Script, { trace, folder }: BuiltCode): string | undefined {
  const parsed = parseScript(script);
  const read = environmentReads(parsed).find(({ start }) => {
    const { file, line } = originalPosition(parsed, start);
    const source = relative(folder, file).replaceAll("\\", "/");
    const kept = generatedPositionFor(trace, { source, line, column: 0, bias: LEAST_UPPER_BOUND });
    return kept.line !== null;
  });
  return read && lineOf(parsed, read.start);
}
