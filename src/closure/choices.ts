import type { Program } from "./changes/program.js";
import { findModuleObstacle } from "./changes/review-module.js";
import { findChangedState } from "./imports/changed-state.js";
import { Origins } from "./imports/origins.js";
import { moduleGraph, reachesOutside } from "./job-project.js";
import { outwardFrom, Refusal, type Place } from "../graph/refusal.js";
import { declarationOf } from "./remake/declaration.js";
import { findResource, isPackagesInstance } from "./remake/held-resources.js";
import { judge, openedAgain } from "./remake/judge.js";
import { inRunOrder, Remake } from "./remake/remake.js";
import type { Obstacle } from "./source/find-obstacle.js";

/**
 * What one capture has chosen not to copy. When a value cannot be copied, workers evaluate the
 * module that exports it, or else run the declaration of the nearest variable that leads to it.
 */
export class Choices {
  readonly origins = new Origins();
  /** The modules that workers evaluate, each with the refusal that led to it, if one did. */
  readonly #imported = new Map<string, Refusal | undefined>();
  readonly #ruledOut = new Map<string, Obstacle>();
  #remakes: Remake[] = [];

  /** What an evaluated module imports is evaluated too. A copy beside it would have its own state. */
  get importedFiles(): Set<string> {
    return new Set(moduleGraph.reachedFrom(this.#imported.keys()).map(({ file }) => file));
  }

  get remakes(): Remake[] {
    return inRunOrder(this.#remakes);
  }

  /** Gives whether any of the files is new. */
  import(files: readonly string[]): boolean {
    const known = this.importedFiles;
    const fresh = files.filter((file) => !known.has(file) && !this.#ruledOut.has(file));
    for (const file of fresh) this.#imported.set(file, undefined);
    // One of them may have been made again only for want of its module.
    if (fresh.length > 0) this.#remakes = [];
    return fresh.length > 0;
  }

  /** Finds another way for a refused value, or throws. */
  avoid(refusal: Refusal, program: Program): void {
    if (!refusal.mayMakeThere) throw refusal.toError();
    const places = [...outwardFrom(refusal.place)];
    const files = places.flatMap(({ value }) => this.origins.filesExporting(value));
    const known = this.importedFiles;
    const file = files.find(
      (it) => !known.has(it) && !this.#ruledOut.has(it) && !program.isJob(it),
    );
    if (file !== undefined && this.import([file])) return void this.#imported.set(file, refusal);

    const obstacle = this.#remake(places, program);
    if (obstacle === true) return;
    const ofModule = files.map((it) => this.#ruledOut.get(it)).find(Boolean);
    const [nor, reason] = ofModule
      ? ["its module be imported there", ofModule]
      : ["its declaration run there", obstacle];
    if (!reason) throw refusal.toError();
    throw new Refusal(
      refusal.place,
      `${refusal.problem}. Nor can ${nor}: ${reason.problem}`,
      reason.remedy,
    ).toError();
  }

  /** Rules out a module that would differ on a worker, and gives whether there was one. */
  ruleOutAny(
    program: Program,
    needsDriversEnvironment: boolean,
    changedAtLoad: ReadonlySet<string>,
  ): boolean {
    for (const root of this.#imported.keys()) {
      const modules = moduleGraph.reachedFrom([root]);
      const files = modules.map(({ file }) => file).filter((file) => !changedAtLoad.has(file));
      const obstacle =
        findModuleObstacle(program, modules, needsDriversEnvironment) ??
        this.#findChange(program, files);
      if (!obstacle) continue;
      this.#imported.delete(root);
      this.#ruledOut.set(root, obstacle);
      return true;
    }
    return false;
  }

  obstacleOf(file: string): Obstacle | undefined {
    return this.#ruledOut.get(file);
  }

  /** Importers go first, since they lead to the exports of what they import. */
  #findChange(program: Program, files: readonly string[]): Obstacle | undefined {
    for (const script of files.flatMap((file) => program.scriptOf(file) ?? [])) {
      const changed = findChangedState(script, this.origins);
      if (changed === undefined) continue;
      return {
        problem: `the driver has changed ${changed} in ${script.file}, and workers would not see that`,
        remedy:
          "Make the change at the top level of a module other than the job's own, or inside " +
          "lazy(() => ...), so that workers make it too. Or give the function the value in a variable.",
      };
    }
    return undefined;
  }

  /** True if a declaration will do, and else why the nearest will not, if there is one. */
  #remake(places: readonly Place[], program: Program): true | Obstacle | undefined {
    for (const place of places) {
      const binding = typeof place.step === "object" ? place.step.binding : undefined;
      // A parameter's value may have a declaration further out, as the closure that holds it.
      const declaration = binding && declarationOf(binding.parsed, binding.variable);
      if (this.#remakes.includes(place.value as Remake)) continue;
      if (!binding || !declaration || this.#remakes.some((it) => it.declares(binding, place.value)))
        continue;
      // Running a function's own declaration again would only lead back to the same variable.
      if (!binding.isHidden && declaration.isOnlyCode) continue;
      const resource = findResource(places[0].value, false);
      // The refusal has named it already.
      if (resource !== undefined && place === places[0] && !isPackagesInstance(place.value))
        return undefined;
      const remake = new Remake(declaration, binding, place);
      const obstacle =
        resource === undefined ? judge(remake, { program, reachesOutside }) : openedAgain(resource);
      if (!obstacle) this.#remakes.push(remake);
      return obstacle ?? true;
    }
    return undefined;
  }
}
