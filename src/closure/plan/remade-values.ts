import { remember } from "../../remember.js";
import { member, type Recipe } from "../../graph/recipe.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import type { Binding } from "../binding.js";
import type { Remake } from "../remake/remake.js";

/** The values that workers make from their declarations, as one walk meets them. */
export class RemadeValues {
  readonly #results = new Map<Remake, Recipe>();
  readonly #waiting = new Map<Remake, ((result: Recipe) => void)[]>();

  constructor(readonly remakes: readonly Remake[]) {}

  /** For a value that is met in some other way than as a variable. */
  recipeFor(place: Place): Recipe | undefined {
    const remake = this.remakes.find((it) => it.value === place.value && !it.binding.isHidden);
    if (!remake) return undefined;
    const result = this.#results.get(remake);
    if (result) return member(result, remake.indexOf(remake.binding.variable));
    throw new Refusal(place, "it cannot be copied, and is needed before its declaration has run");
  }

  /** If the variable's value is one of these, calls `use` with it as soon as it has been made. */
  whenMade(binding: Binding | undefined, value: unknown, use: (value: Recipe) => void): boolean {
    const declaring = binding && this.remakes.find((it) => it.declares(binding, value));
    const remake =
      declaring ?? this.remakes.find((it) => it.value === value && !it.binding.isHidden);
    if (!remake) return false;
    const index = remake.indexOf((declaring ? binding : remake.binding).variable);
    const take = (result: Recipe): void => use(member(result, index));
    const result = this.#results.get(remake);
    if (result) take(result);
    else remember(this.#waiting, remake, () => []).push(take);
    return true;
  }

  /** `result` stands for the values of the declaration's variables. */
  made(remake: Remake, result: Recipe): void {
    this.#results.set(remake, result);
    for (const take of this.#waiting.get(remake) ?? []) take(result);
  }
}
