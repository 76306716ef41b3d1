import type { AnyNode } from "acorn";
import { isAbsolute } from "node:path";
import { isUsersFile } from "../../modules/resolve-import.js";
import { ENVIRONMENT_REMEDY } from "../../modules/syntax/environment-reads.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import { contains, isClass, isFunction, isTopLevel } from "../../modules/syntax/syntax.js";
import type { Reached } from "../changes/call-graph.js";
import { effectsOf } from "../changes/effects.js";
import { nodeCallAt } from "../changes/node-calls.js";
import { isOurs, type Program } from "../changes/program.js";
import { findMissingFiles } from "../changes/review-module.js";
import { resolveIn } from "../imports/user-scripts.js";
import { couldGive } from "../source/could-give.js";
import type { Obstacle } from "../source/find-obstacle.js";
import { CALL, startOf } from "../source/start-of.js";
import { findResource } from "./held-resources.js";
import type { Remake } from "./remake.js";

export interface Surroundings {
  readonly program: Program;
  /** Whether the package that a file is in can touch files or the network. */
  reachesOutside(file: string): boolean;
}

const USE_LAZY =
  "If each worker should run that code, wrap it in lazy(() => ...), and call that getter inside the function.";

/** What a worker would run at once, given the declaration. A package keeps a callback for later. */
export function runByDeclaration({ declaration }: Remake, program: Program): Reached[] {
  return program.calls.reach(declaration, {
    callsBack: (call) => !packageCalled(call) && !isOurs(call),
  });
}

/** Why running a declaration again might give another value, or do harm. */
export function judge(remake: Remake, surroundings: Surroundings): Obstacle | undefined {
  const { declaration, value, binding } = remake;
  const { parsed, node, obstacle, wholeEnvironment } = declaration;
  const run = runByDeclaration(remake, surroundings.program);
  const awaits = run.filter((it) => it.node.type === "AwaitExpression" && !it.callee);
  const resource = findResource(value, awaits.length > 0);
  if (resource) return openedAgain(resource);
  if (obstacle) return obstacle;
  if (wholeEnvironment) {
    const problem = `${lineOf(parsed, wholeEnvironment.start)} reads the environment as a whole`;
    return {
      problem,
      remedy: `Read each variable by its name, as process.env.NAME. Or: ${ENVIRONMENT_REMEDY}`,
    };
  }
  const made =
    node.type !== "VariableDeclarator" ? node : node.id.type === "Identifier" && node.init;
  if (made && !binding.isHidden && !couldGive(made, value)) {
    return {
      problem: "the driver has changed it since",
      remedy: "Keep what changes in a const of its own.",
    };
  }
  return (
    findAwaitedWork(awaits) ??
    findReassigned(remake) ??
    findNodeCall(run) ??
    findRepeatedWork(remake, run, surroundings)
  );
}

export function openedAgain(resource: string): Obstacle {
  return { problem: `that would make a second ${resource}`, remedy: USE_LAZY };
}

/** A package's own function may load something. A method of a client sends a request. */
function findAwaitedWork(awaits: readonly Reached[]): Obstacle | undefined {
  const work = awaits.find(({ parsed, node }) => {
    const { specifier, path } = startOf(parsed, node);
    return (
      specifier === undefined ||
      path.slice(0, -1).includes(CALL) ||
      (path.length > 0 && isUsersFile(resolveIn(parsed, specifier)))
    );
  });
  return (
    work && {
      problem: `every worker would repeat what ${lineOf(work.parsed, work.node.start)} awaits`,
      remedy: `Copy the data that the function needs into a const of its own. ${USE_LAZY}`,
    }
  );
}

function findReassigned({ declaration }: Remake): Obstacle | undefined {
  const { parsed, node, variables } = declaration;
  for (const { declared, name } of variables) {
    const write = declared?.references.find(
      (use) =>
        use.isWrite() &&
        !use.init &&
        (use.from.variableScope !== declared.scope.variableScope ||
          (use.identifier as AnyNode).start > node.start),
    );
    // Each round of a `for (let ...)` has a variable of its own.
    if (!declared || !write || !declaration.namesAtOnce(declared) || declared.scope.type === "for")
      continue;
    return {
      problem: `it names ${name}, which ${lineOf(parsed, (write.identifier as AnyNode).start)} assigns to`,
      remedy: `Copy ${name} into a const just above the declaration, and name that.`,
    };
  }
  return undefined;
}

function findNodeCall(run: readonly Reached[]): Obstacle | undefined {
  for (const at of run) {
    const call = nodeCallAt(at);
    if (!call) continue;
    const does = `${lineOf(at.parsed, at.node.start)} calls ${call.name}`;
    if (call.reach === "acts")
      return { problem: `${does}, which every worker would do again`, remedy: USE_LAZY };
    if (call.reach === "varies") {
      return {
        problem: `${does}, which gives something else there`,
        remedy: `Put that call in a const of its own at the top level, with export before it, and name that. ${USE_LAZY}`,
      };
    }
    const [missing] = findMissingFiles(run);
    if (missing !== undefined)
      return {
        problem: does,
        remedy: `${missing} Or read it into a const of its own at the top level, with export before it.`,
      };
  }
  return undefined;
}

/** A function that the declaration calls may build its result, and do nothing else. */
function findRepeatedWork(
  { declaration }: Remake,
  run: readonly Reached[],
  surroundings: Surroundings,
): Obstacle | undefined {
  for (const at of run) {
    const { parsed, node, callee } = at;
    const where = (): string => lineOf(parsed, node.start);
    for (const { on, how } of effectsOf(parsed, node, false)) {
      const variable = on.variables.at(-1);
      const isOuter =
        variable &&
        on.specifier === undefined &&
        !contains(callee ?? declaration.node, (variable.defs[0]?.name as AnyNode) ?? node) &&
        !declaration.declared.includes(variable);
      if (
        isOuter &&
        how === "assigned" &&
        (isTopLevel(parsed, variable.scope.block as AnyNode) || variable.scope.type === "class")
      ) {
        return {
          problem: `${where()} would change ${variable.name} a second time`,
          remedy: USE_LAZY,
        };
      }
      const file = callee && how === "called" ? packageCalled(at) : undefined;
      if (file !== undefined && surroundings.reachesOutside(file)) {
        return {
          problem: `every worker would repeat ${where()}, which may reach outside the process`,
          remedy: USE_LAZY,
        };
      }
    }
  }
  return undefined;
}

/** The package's file from which what a call calls has come. */
function packageCalled({ parsed, node }: Pick<Reached, "parsed" | "node">): string | undefined {
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return undefined;
  const { specifier } = startOf(parsed, receiverSource(parsed, node.callee), true);
  const file = specifier === undefined ? undefined : resolveIn(parsed, specifier);
  return file !== undefined && isAbsolute(file) && !isUsersFile(file) ? file : undefined;
}

/** For `this.db.exec`, what the class gives `this.db`. Any other callee stands for itself. */
function receiverSource(parsed: Reached["parsed"], callee: AnyNode): AnyNode {
  const type = parsed
    .ancestorsOf(callee)
    .find((it) => isClass(it) || (isFunction(it) && it.type === "FunctionDeclaration"));
  const field = /^this\.(#?[\w$]+)\./.exec(parsed.textOf(callee))?.[1];
  if (!type || field === undefined) return callee;
  for (const node of parsed.nodes.filter((it) => contains(type, it))) {
    if (node.type === "AssignmentExpression" && parsed.textOf(node.left) === `this.${field}`)
      return node.right;
    if (node.type === "PropertyDefinition" && node.value && parsed.textOf(node.key) === field)
      return node.value;
  }
  return callee;
}
