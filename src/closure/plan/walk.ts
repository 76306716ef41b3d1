import { GraphWriter, type Plan, type SizeLimit } from "../../graph/graph-writer.js";
import type { Recipe } from "../../graph/recipe.js";
import { ImportTable } from "../imports/import-table.js";
import type { Origins } from "../imports/origins.js";
import { platformExpression } from "../../graph/platform.js";
import type { Place } from "../../graph/refusal.js";
import type { Remake } from "../remake/remake.js";
import type { Site } from "../source/site.js";
import { Cells } from "./cells.js";
import { ClassTests } from "./class-tests.js";
import { LiveBindings } from "./live-bindings.js";
import { ModuleObjects } from "./module-objects.js";
import { RemadeValues } from "./remade-values.js";

/** What a chain of prototypes tells of its instances. */
export interface Lineage {
  /** The nearest prototype that the platform provides, or null. */
  readonly base: object | null;
  /** The nearest class that is a package's. */
  readonly packageClass?: string;
  readonly hidesState?: (instance: object) => boolean;
  readonly problem?: string;
}

export interface WalkOptions {
  readonly origins: Origins;
  /** The user's modules that workers evaluate, and whose exports are not copied. */
  readonly importedFiles: ReadonlySet<string>;
  /** In the order in which workers run them. */
  readonly remakes: readonly Remake[];
  readonly limit: SizeLimit;
}

/** What one walk, from a value over all that it refers to, has found. */
export class Walk {
  readonly graph: GraphWriter;
  readonly imports: ImportTable;
  readonly remade: RemadeValues;
  readonly cells = new Cells();
  readonly classTests = new ClassTests();
  readonly liveBindings = new LiveBindings();
  readonly moduleObjects: ModuleObjects = new ModuleObjects(this);
  readonly prototypes = new Map<object | null, Lineage>();
  readonly broadcastIds = new Set<string>();
  /** The functions and classes whose text travels. */
  readonly sites = new Set<Site>();
  /** Each variable that those name, with its value. */
  readonly variables: Place[] = [];
  /** The methods that come into being with their class. */
  readonly methods = new Map<unknown, Recipe>();
  /** The functions given to `lazy`, and the work on them that is left for last. */
  readonly lazyMakers = new Set<unknown>();
  readonly lazyFills: (() => void)[] = [];
  /** Whether all that is met from now on is needed only by a `lazy`. */
  isInLazy = false;

  constructor(
    { origins, importedFiles, remakes, limit }: WalkOptions,
    plan: (walk: Walk, place: Place) => Plan,
  ) {
    this.graph = new GraphWriter((place) => plan(this, place), limit);
    this.imports = new ImportTable(origins, importedFiles, () => this.isInLazy);
    this.remade = new RemadeValues(remakes);
  }

  /** Whether a worker gets the value by naming it, and not as a copy. */
  isNamed(value: unknown): boolean {
    return platformExpression(value) !== undefined || this.imports.isImported(value);
  }

  /** Fills all that has been met, and last what only a `lazy` needs. */
  fill(): void {
    this.graph.fillAll();
    this.isInLazy = true;
    for (const fill of this.lazyFills.splice(0)) fill();
    this.graph.fillAll();
    this.isInLazy = false;
  }
}
