import { Recipe } from "./graph/recipe.js";
import { GraphWriter, type Plan, type SizeLimit } from "./graph/graph-writer.js";
import { ImportTable } from "./imports/import-table.js";
import type { Origins } from "./imports/origins.js";
import { platformExpression } from "./imports/platform.js";
import { Cells } from "./plan/cells.js";
import { ClassTests } from "./plan/class-tests.js";
import { LiveBindings } from "./plan/live-bindings.js";
import { ModuleObjects } from "./plan/module-objects.js";
import { planValue } from "./plan/plan-value.js";
import type { Prototypes } from "./plan/plan-object.js";
import { Refusal, type Place } from "./refusal.js";
import { ENVIRONMENT_REMEDY } from "./source/environment-reads.js";
import type { Site } from "./source/site.js";

/** One walk from a value over all that it refers to, and what the walk has found. */
export class Capture {
  readonly graph: GraphWriter;
  readonly imports: ImportTable;
  readonly cells = new Cells();
  readonly classTests = new ClassTests();
  readonly liveBindings = new LiveBindings();
  readonly moduleObjects: ModuleObjects = new ModuleObjects(this);
  readonly prototypes: Prototypes = new Map();
  readonly broadcastIds = new Set<string>();
  /** The functions and classes whose text travels. */
  readonly sites = new Set<Site>();
  /** The methods that come into being with their class. */
  readonly methods = new Map<unknown, Recipe>();
  /** The functions given to `lazy`. */
  readonly lazyMakers = new Set<unknown>();
  /** Whether all that is met from now on is needed only by a `lazy`. */
  isInLazy = false;
  readonly #lazyFills: (() => void)[] = [];

  constructor(origins: Origins, importedFiles: ReadonlySet<string>, limit: SizeLimit) {
    this.graph = new GraphWriter((place) => this.#plan(place), limit);
    this.imports = new ImportTable(origins, importedFiles, () => this.isInLazy);
  }

  walk({ value, step }: Place): void {
    this.graph.value(value, undefined, step);
    this.graph.fillAll();
    this.isInLazy = true;
    for (const fill of this.#lazyFills) fill();
    this.graph.fillAll();
    this.cells.joinShared(this.graph);
    if (this.broadcastIds.size > 0) this.classTests.check();
  }

  /** Whether a worker gets the value by naming it, and not as a copy. */
  isNamed(value: unknown): boolean {
    return platformExpression(value) !== undefined || this.imports.isImported(value);
  }

  #plan(place: Place): Plan {
    const { value } = place;
    if (value === process.env && !this.isInLazy) {
      throw new Refusal(
        place,
        "it is process.env, and the executors have their own",
        ENVIRONMENT_REMEDY,
        { mayImport: false },
      );
    }
    const expression = platformExpression(value);
    if (expression !== undefined) return { make: new Recipe(`() => ${expression}`) };
    const imported = this.imports.recipeFor(place);
    if (imported) return { make: imported };

    const plan = planValue(this, place);
    if (typeof value !== "function" || this.isInLazy || !this.lazyMakers.has(value)) return plan;
    this.#lazyFills.push(() => plan.fill?.(this.graph, place));
    return { make: plan.make };
  }
}
