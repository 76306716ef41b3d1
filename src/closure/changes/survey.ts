import { types } from "node:util";
import type { FileLoad } from "../../modules/lay-out.js";
import { packageOf } from "../../modules/owner.js";
import { isUsersFile, resolveImport } from "../../modules/resolve-import.js";
import { specifierOf } from "../../modules/syntax/module-bindings.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains } from "../../modules/syntax/syntax.js";
import { remember } from "../../remember.js";
import { exportedValue } from "../../graph/members.js";
import { loadOrder, resolveIn, usesRequire } from "../imports/user-scripts.js";
import type { Script } from "../inspect/scripts.js";
import { gatherFor, moduleGraph } from "../job-project.js";
import { isObject, ownValue, sourceOf } from "../../graph/own-value.js";
import type { Walk } from "../plan/walk.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { parseScript } from "../source/parse-script.js";
import { describeChanges } from "./describe-change.js";
import { findChanges, LOG_LEVELS, type Afresh, type Change } from "./find-changes.js";
import { bareImports, mockedIn, namesUsedBy } from "./find-set-ups.js";
import type { Program } from "./program.js";
import { findAction, findMissingFiles, findModuleObstacle, runAtLoad } from "./review-module.js";

/** Goes through what the driver has done to the packages, modules and values that workers make afresh. */
export class Survey {
  /** What workers load before anything else, in the driver's order, so as to do the same. */
  readonly loads: FileLoad[] = [];
  readonly warnings: string[] = [];
  /** Set-up modules that share state with the function, which a copy would split in two. */
  readonly toImport: string[] = [];
  /** The evaluated modules that another module changes as it loads. */
  readonly changedAtLoad = new Set<string>();
  readonly #afresh: Afresh;
  #refusal: Refusal | undefined;
  /** The packages that the user's own code loads, and not only their dependencies. */
  readonly #direct: ReadonlySet<string>;

  constructor(
    private readonly walk: Walk,
    private readonly program: Program,
    private readonly root: Place,
  ) {
    const files = walk.imports.files.map(({ specifier }) => specifier);
    const { modules, packages } = gatherFor(files);
    const targets = [
      ...files,
      ...modules.flatMap(({ links }) => links.map(({ target }) => target)),
    ];
    this.#direct = new Set(targets.flatMap((file) => packageOf(file)?.name ?? []));
    this.#afresh = afreshIn(
      walk,
      new Set(packages.packages.keys()),
      new Set(modules.map(({ file }) => file)),
    );
    for (const script of program.scripts) this.#review(script);
    const order = loadOrder(program.scripts);
    const rank = ({ target }: FileLoad): number =>
      order.includes(target) ? order.indexOf(target) : order.length;
    this.loads.sort((a, b) => rank(a) - rank(b));
    this.warnings.push(...findMissingFiles(runAtLoad(program, modules)));
    for (const { file, environmentReads } of walk.imports.areOnlyForLazy ? [] : modules) {
      const whole = environmentReads.find(({ names }) => !names);
      if (whole)
        this.warnings.push(
          `${file}:${whole.line} reads the executor's environment on a worker. For the driver's, write process.env.NAME.`,
        );
    }
  }

  /** Once it is settled which modules workers evaluate. */
  refuseSureChange(): void {
    if (this.#refusal) throw this.#refusal;
  }

  #review(script: Script): void {
    const [parsed, file] = [parseScript(script), script.file as string];
    const run = this.program.runBy(parsed);
    const how = usesRequire(script) ? "require" : "import";
    const { packages, modules } = this.#afresh;
    if (modules.has(file)) return this.#reviewEvaluated(parsed, file);
    this.loads.push(
      ...bareImports(run, packages, this.#direct).map((target) => ({ target, how }) as const),
    );
    for (const mock of mockedIn(run)) {
      if (!modules.has(mock.file) && !packages.has(packageOf(mock.file)?.folder ?? "")) continue;
      this.warnings.push(
        `${lineOf(mock.parsed, mock.node.start)} mocks a module, and workers load the real one. Give the function its stand-in in a variable.`,
      );
    }

    const changes = findChanges(this.program, run, this.#afresh);
    const setUps = changes.filter(
      ({ subject }) => subject.kind === "package" || subject.kind === "module",
    );
    const isRepeated =
      setUps.length > 0 && !this.program.isJob(file) && this.#repeat(parsed, file, setUps);
    const bySubject = new Map<string, Change[]>();
    const declarations = this.#afresh.remakes.flatMap(({ declaration: it }) =>
      it.parsed === parsed ? it.node : [],
    );
    const others = findChanges(
      this.program,
      this.program.runOtherwise(parsed, declarations),
      this.#afresh,
    );
    for (const change of [
      ...changes.filter((it) => !isRepeated || !setUps.includes(it)),
      ...others,
    ]) {
      remember(bySubject, `${change.subject.kind} ${change.subject.name}`, () => []).push(change);
    }
    for (const group of bySubject.values()) this.#report(parsed, group);
  }

  #reviewEvaluated(parsed: ParsedScript, file: string): void {
    this.loads.push({ target: file, how: "import" });
    for (const { subject } of findChanges(this.program, this.program.runBy(parsed), this.#afresh)) {
      if (subject.kind === "module" && subject.file !== file) this.changedAtLoad.add(subject.file);
    }
  }

  /** Has workers evaluate a module that sets something up. Gives whether that has been seen to. */
  #repeat(parsed: ParsedScript, file: string, changes: readonly Change[]): boolean {
    const modules = moduleGraph.reachedFrom([file]);
    const [{ at, subject }] = changes;
    const setsUp = `${lineOf(parsed, at.via.start)} may set up ${subject.name}`;
    const action = findAction(this.program, modules);
    const problem =
      findModuleObstacle(this.program, modules, true)?.problem ??
      (action && `${action}, which each would do again`);
    if (problem !== undefined) {
      this.warnings.push(
        `${setsUp}, and workers cannot evaluate that module: ${problem}. ${describeChanges(parsed, changes).remedy}`,
      );
      return true;
    }
    const missing = findMissingFiles(runAtLoad(this.program, modules));
    this.warnings.push(...missing.map((it) => `${setsUp}, so workers evaluate that module. ${it}`));
    this.loads.push({ target: file, how: missing.length > 0 ? "attempt" : "import" });
    for (const change of changes)
      if (change.subject.kind === "module") this.changedAtLoad.add(change.subject.file);
    if (missing.length === 0 && this.#sharesState(changes)) this.toImport.push(file);
    return true;
  }

  #sharesState(changes: readonly Change[]): boolean {
    const names = namesUsedBy(changes);
    const hasState = (value: unknown): boolean =>
      isObject(value) &&
      !this.walk.isNamed(value) &&
      (typeof value !== "function" || sourceOf(value).startsWith("class"));
    return variablesMet(this.walk).some(([name, value]) => names.has(name) && hasState(value));
  }

  #report(root: ParsedScript, changes: readonly Change[]): void {
    const sure = changes.find((change) => this.#isSurelyLost(change));
    const { problem, remedy } = describeChanges(root, sure ? [sure, ...changes] : changes);
    if (!sure) return void this.warnings.push(`${problem}. ${remedy}`);
    const { subject } = sure;
    const own =
      subject.kind === "package" &&
      this.walk.imports.files.find(({ specifier }) => packageOf(specifier)?.name === subject.name);
    this.#refusal ??= new Refusal(
      "remake" in subject ? subject.remake.place : own ? own.place : this.root,
      problem,
      remedy,
      { mayMakeThere: false },
    );
  }

  /** A plain assignment to what the function uses is refused. Anything less sure is a warning. */
  #isSurelyLost({ at: { parsed, node }, effect: { on, how }, subject }: Change): boolean {
    const travels = [...this.walk.sites].some(
      (site) => site.parsed === parsed && contains(site.node, node),
    );
    if (how !== "assigned" || travels || subject.kind === "operand") return false;
    if (subject.kind === "remade") return true;
    const isPlain =
      on.specifier !== undefined &&
      on.variables.length === 1 &&
      parsed.parentOf(node)?.type === "ExpressionStatement";
    return isPlain && (subject.kind === "module" || this.#direct.has(subject.name));
  }
}

function afreshIn(walk: Walk, packages: ReadonlySet<string>, modules: ReadonlySet<string>): Afresh {
  const { origins } = walk.imports;
  const met = variablesMet(walk);
  const { remakes } = walk.remade;
  const isPackages = (value: unknown): boolean =>
    origins.of(value)?.some(({ from }) => !isUsersFile(resolveImport(from))) === true;
  const isLogger = (value: unknown): boolean =>
    isObject(value) &&
    !types.isProxy(value) &&
    LOG_LEVELS.slice(0, 4).every((level) => level in value);
  const imported = origins.roots.flatMap(([, root]) => [
    root,
    ...membersOfModule(root).map(([, value]) => value),
  ]);
  return {
    packages,
    modules,
    remakes,
    packageAliases: new Set(met.filter(([, value]) => isPackages(value)).map(([name]) => name)),
    hasLogger: [
      ...remakes.map(({ value }) => value),
      ...met.map(([, value]) => value),
      ...imported,
    ].some(isLogger),
    exported: (file, name) =>
      origins.roots
        .filter(([from]) => resolveImport(from) === file)
        .map(([from, root]) =>
          from.name === name ? root : isObject(root) && exportedValue(root, name),
        ),
  };
}

/** The names and values of the variables that the walk met, and of the exports in those that are the user's modules. */
function variablesMet(walk: Walk): [name: string, value: unknown][] {
  return walk.variables.flatMap(({ step, value }) => [
    [(step as { label: string }).label, value] as [string, unknown],
    ...(isOwnImport(step) ? membersOfModule(value) : []),
  ]);
}

function isOwnImport(step: Place["step"]): boolean {
  const binding = typeof step === "object" ? step.binding : undefined;
  const specifier = specifierOf(binding?.variable);
  return (
    binding !== undefined &&
    specifier !== undefined &&
    isUsersFile(resolveIn(binding.parsed, specifier))
  );
}

function membersOfModule(value: unknown): [name: string, value: unknown][] {
  if (!isObject(value) || types.isProxy(value)) return [];
  const isModule =
    Object.hasOwn(value, "__esModule") || ownValue(value, Symbol.toStringTag) === "Module";
  return isModule ? Object.keys(value).map((key) => [key, exportedValue(value, key)]) : [];
}
