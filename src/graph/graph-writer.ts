import { Fill, Tag } from "../protocol/graph-format.js";
import { Refusal, type Place, type Step } from "./refusal.js";
import { remember } from "../remember.js";
import { ByteWriter } from "./byte-writer.js";
import { BYTES, Recipe, STEP, type MappedCode } from "./recipe.js";

/** How an object or symbol gets to the worker: made bare at first, and filled later. */
export interface Plan {
  readonly make: Recipe | (typeof Tag)["object" | "array" | "map" | "set"];
  readonly fill?: (graph: GraphWriter, place: Place) => void;
}

export interface SizeLimit {
  readonly bytes: number;
  readonly remedy: string;
}

/** A Map, which numbers the objects, holds at most 2^24 entries. */
const MAX_OBJECTS = 16_000_000;
/** Text from this length up is written once, however many variables hold it. */
const LONG_TEXT = 1024;

/** Writes the graph format, breadth first, so that no chain of objects is too long. */
export class GraphWriter {
  /** The functions that recipes call, each with its index. */
  readonly makers = new Map<string | MappedCode, number>();
  readonly #out: ByteWriter;
  readonly #planFor: (place: Place) => Plan;
  readonly #limit: SizeLimit;
  readonly #ids = new Map<unknown, number>();
  #nextId = 0;
  #unfilled: (Place & Required<Pick<Plan, "fill">> & { id: number })[] = [];
  #fillingId = 0;
  #current: Place | undefined;
  /** The objects that were copied for a declaration which has been run. */
  readonly #usedUp = new Set<number>();
  readonly #copied: number[] = [];
  #isKeeping = false;
  /** Whether something that a declaration used is also reached from outside it. */
  sharesWithDeclaration = false;

  constructor(planFor: (place: Place) => Plan, limit: SizeLimit) {
    this.#planFor = planFor;
    this.#limit = limit;
    this.#out = new ByteWriter(limit.bytes, () => this.#refuseSize(`${limit.bytes / 2 ** 20} MB`));
  }

  finish(): Buffer {
    return this.#out.finish();
  }

  has(value: unknown): boolean {
    return this.#ids.has(value);
  }

  value(value: unknown, parent: Place | undefined, step?: Step): void {
    const out = this.#out;
    if (typeof value === "number") out.number(value);
    else if (typeof value === "string" && value.length < LONG_TEXT) out.string(value);
    else if (typeof value === "boolean") out.byte(value ? Tag.true : Tag.false);
    else if (typeof value === "bigint") out.bigint(value);
    else if (value == null) out.byte(value === null ? Tag.null : Tag.undefined);
    else if (!this.#writeSeen(value)) this.#writeNew({ parent, step, value });
  }

  /** A property's key, which is written once however many objects have it. */
  key(key: string): void {
    if (!this.#writeSeen(key)) this.#writeKept(key);
  }

  /** Starts a record that puts `count` items into the object being filled. The caller writes them. */
  startFill(kind: number, count: number): void {
    this.#out.byte(kind);
    this.#out.count(this.#fillingId);
    this.#out.count(count);
  }

  /** Has the worker follow a recipe for its effect. */
  run(recipe: Recipe, place: Place): void {
    this.#out.byte(Fill.effect);
    this.#writeRecipe(recipe, place);
    this.#nextId++;
  }

  startKept(): void {
    this.#isKeeping = true;
  }

  /** Has the worker follow a recipe and wait for its promise. The recipe then stands for the result. */
  await(recipe: Recipe, place: Place): void {
    this.#out.byte(Fill.awaited);
    this.value(recipe, place);
    for (const id of this.#copied.splice(0)) this.#usedUp.add(id);
  }

  /** What has been written so far is made once in each worker, and what follows for each task. */
  endKept(): void {
    this.#out.byte(Fill.root);
    this.#isKeeping = false;
  }

  /** Fills every object written so far, and those that this brings to light. */
  fillAll(): void {
    while (this.#unfilled.length > 0) {
      const level = this.#unfilled;
      this.#unfilled = [];
      for (const place of level) {
        this.#current = place;
        this.#fillingId = place.id;
        place.fill(this, place);
      }
    }
  }

  #writeSeen(value: unknown): boolean {
    const id = this.#ids.get(value);
    if (id === undefined) return false;
    if (this.#usedUp.size > 0 && this.#usedUp.has(id)) this.sharesWithDeclaration = true;
    this.#out.byte(Tag.seen);
    this.#out.count(id);
    return true;
  }

  #writeKept(text: string): void {
    this.#out.byte(Tag.kept);
    this.#out.string(text);
    this.#number(text);
  }

  #writeNew(place: Place): void {
    const { parent, step, value } = place;
    this.#current = place;
    if (typeof value === "string") return this.#writeKept(value);
    if (typeof value === "object" && Recipe.is(value as object)) {
      const { maker, operands } = value as Recipe;
      if (maker === STEP) return this.value(operands[1], parent, operands[0] as Step);
      if (maker === BYTES) return this.#out.bytes(operands[0] as Uint8Array);
      this.#writeRecipe(value as Recipe, place);
      return this.#number(value);
    }
    const { make, fill } = this.#planFor(place);
    if (typeof make === "number") this.#out.byte(make);
    else this.#writeRecipe(make, place);
    if (this.#isKeeping && (fill || typeof value === "symbol")) this.#copied.push(this.#nextId);
    if (fill) this.#unfilled.push({ parent, step, value, fill, id: this.#nextId });
    this.#number(value);
  }

  #writeRecipe({ maker, operands }: Recipe, place: Place): void {
    this.#out.byte(Tag.call);
    this.#out.count(remember(this.makers, maker, () => this.makers.size));
    this.#out.count(operands.length);
    for (const operand of operands) this.value(operand, place);
  }

  #number(value: unknown): void {
    if (this.#ids.size === MAX_OBJECTS) this.#refuseSize(`${MAX_OBJECTS / 1e6} million objects`);
    this.#ids.set(value, this.#nextId++);
  }

  #refuseSize(size: string): never {
    const problem = `it takes the data past the limit of ${size}`;
    throw new Refusal(this.#current as Place, problem, this.#limit.remedy, {
      code: "ERR_TOO_LARGE",
    });
  }
}
