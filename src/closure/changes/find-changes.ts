import type { Variable } from "eslint-scope";
import { isAbsolute } from "node:path";
import { packageOf } from "../../modules/owner.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  contains,
  initialiserOf,
  isFunction,
  isTopLevel,
  withoutNaming,
} from "../../modules/syntax/syntax.js";
import { resolveIn } from "../imports/user-scripts.js";
import type { Remake } from "../remake/remake.js";
import { isMadeOnDemand } from "../source/initial-state.js";
import { CALL, startOf } from "../source/start-of.js";
import type { Reached } from "./call-graph.js";
import { effectsOf, type Effect } from "./effects.js";
import type { Program } from "./program.js";

/** What workers make for themselves, and so do not get as the driver has it now. */
export interface Afresh {
  /** By their folders. */
  readonly packages: ReadonlySet<string>;
  /** The user's own. */
  readonly modules: ReadonlySet<string>;
  readonly remakes: readonly Remake[];
  /** The live values of an imported name, as far as the walk met them. */
  exported(file: string, name: string): unknown[];
  /** The variables that hold one of a package's own exports, by name. */
  readonly packageAliases: ReadonlySet<string>;
  /** Whether something that the function reaches has the methods of `console`. */
  readonly hasLogger: boolean;
}

export type Subject =
  | { readonly kind: "package"; readonly name: string; readonly folder: string }
  | { readonly kind: "module"; readonly name: string; readonly file: string }
  | { readonly kind: "remade"; readonly name: string; readonly remake: Remake }
  /** Data that a declaration names, which workers get as it is now, and not as it was then. */
  | { readonly kind: "operand"; readonly name: string; readonly remake: Remake };

export interface Change {
  readonly at: Reached;
  readonly effect: Effect;
  readonly subject: Subject;
}

export const LOG_LEVELS = ["error", "warn", "info", "debug", "trace", "fatal", "log", "verbose"];

/** What code that has run may have done to something made afresh. */
export function findChanges(program: Program, run: readonly Reached[], afresh: Afresh): Change[] {
  return run.flatMap((at) => {
    const effects = [
      ...effectsOf(at.parsed, at.node, at.isResultDropped),
      ...changingMethod(program, at, afresh),
      ...fluentCall(at, afresh),
    ];
    return effects.flatMap((effect) => {
      const isLogging =
        afresh.hasLogger &&
        effect.how === "called" &&
        LOG_LEVELS.includes(effect.on.path.at(-1) ?? "");
      const subject = isLogging ? undefined : subjectOf(at, effect, afresh);
      return subject ? [{ at, effect, subject }] : [];
    });
  });
}

function subjectOf(at: Reached, effect: Effect, afresh: Afresh): Subject | undefined {
  const { parsed } = at;
  const { on, how } = effect;
  const remade = remadeSubject(at, effect, afresh);
  if (remade) return remade;

  const target = on.specifier === undefined ? undefined : resolveIn(parsed, on.specifier);
  if (target !== undefined && isAbsolute(target)) {
    const found = packageOf(target);
    if (found)
      return afresh.packages.has(found.folder) && mayChangePackage(effect)
        ? { kind: "package", ...found }
        : undefined;
    const [name = "default"] = on.path;
    // What a call of an export does is seen in the module's own code.
    const isInside =
      how === "passed"
        ? afresh.exported(target, name).some(isMutable)
        : how === "assigned" || on.path.length > 1;
    return afresh.modules.has(target) && isInside
      ? { kind: "module", name, file: target }
      : undefined;
  }

  const [variable, file] = [on.variables.at(-1), parsed.script.file ?? ""];
  if (!variable || !afresh.modules.has(file) || !isTopLevel(parsed, variable.scope.block as never))
    return undefined;
  const isPlainCall =
    how !== "assigned" &&
    (isOwnFunction(parsed, variable) || (how === "called" && on.path.length === 0));
  return isPlainCall || isMadeOnDemand(parsed, variable)
    ? undefined
    : { kind: "module", name: variable.name, file };
}

function remadeSubject(
  { node }: Reached,
  { on, how }: Effect,
  { remakes }: Afresh,
): Subject | undefined {
  // Calling a compiled template or a validator is using it.
  if (how === "called" && on.path.length === 0) return undefined;
  for (const remake of remakes) {
    const { declaration, binding } = remake;
    if (contains(declaration.node, node) || on.specifier !== undefined) continue;
    const own = on.variables.find((it) => declaration.declared.includes(it));
    if (own && !(how === "passed" && isOwnFunction(binding.parsed, own)))
      return { kind: "remade", name: own.name, remake };
    const named = on.variables.find(
      (it) =>
        declaration.namesAtOnce(it) &&
        declaration.variables.some(({ declared }) => declared === it),
    );
    const isLater = node.start > declaration.node.end && how !== "passed";
    if (named && isLater && !remakes.some((it) => it.indexOf(named) >= 0))
      return { kind: "operand", name: named.name, remake };
  }
  return undefined;
}

/** A call such as `sharp(file).toFile(out)` works on an object of its own. */
function mayChangePackage({ on: { path }, how }: Effect): boolean {
  const firstCall = path.indexOf(CALL);
  if (how === "passed") return path.length <= 1;
  return (
    firstCall < 0 ||
    (how === "called" && firstCall > 0 && isMethodOfExport(path.slice(0, firstCall)))
  );
}

/** A method of the user's that assigns to `this` changes its instance, whatever becomes of its result. */
function changingMethod(
  program: Program,
  { parsed, node }: Reached,
  { remakes }: Afresh,
): Effect[] {
  if (node.type !== "CallExpression" || remakes.length === 0) return [];
  const on = startOf(parsed, node.callee);
  if (
    on.path.length !== 1 ||
    !remakes.some((it) => on.variables.some((variable) => it.indexOf(variable) >= 0))
  )
    return [];
  const changesThis = program.calls
    .functionsAt({ parsed, node: node.callee }, true)
    .some((fn) =>
      fn.parsed.nodes.some(
        (it) =>
          contains(fn.node, it) &&
          effectsOf(fn.parsed, it, false).some(
            (effect) =>
              effect.on.global === "this" &&
              effect.on.path.length > (effect.how === "called" ? 1 : 0),
          ),
      ),
    );
  return changesThis ? [{ on, how: "called" }] : [];
}

/** `const md = marked.use(plugin)` keeps the result, which is only the package again. */
function fluentCall({ parsed, node }: Reached, { packageAliases }: Afresh): Effect[] {
  const parent = parsed.parentOf(node);
  const isKept =
    parent?.type === "VariableDeclarator" && packageAliases.has(parsed.textOf(parent.id));
  return isKept && node.type === "CallExpression"
    ? [{ on: startOf(parsed, node.callee), how: "called" }]
    : [];
}

function isOwnFunction(parsed: ParsedScript, variable: Variable): boolean {
  const made = withoutNaming(parsed, initialiserOf(variable));
  return variable.defs[0]?.type === "FunctionName" || (made !== undefined && isFunction(made));
}

function isMutable(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Object.isFrozen(value);
}

/** As in `dayjs.extend(a).extend(b)`, where the first call gives the package back. */
function isMethodOfExport(path: readonly string[]): boolean {
  return path.length > 1 || path[0] !== "default";
}
