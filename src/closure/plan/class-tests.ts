import { exportedValue } from "../../graph/members.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";

const broadcastPrototypes = new WeakSet<object>();

/** `prototypes` are those that were copied with a broadcast's value. */
export function noteBroadcastInstances(prototypes: Iterable<object | null>): void {
  for (const prototype of prototypes) if (prototype) broadcastPrototypes.add(prototype);
}

/** A broadcast is a bundle of its own, so its instances are not those of a function's classes. */
export class ClassTests {
  #misled: Place | undefined;

  /** Notes whether some code has `instanceof` with this variable, or a member of it. */
  note(testedClasses: readonly string[][], name: string, held: Place): void {
    for (const [root, ...keys] of testedClasses) {
      if (root !== name) continue;
      const type = keys.reduce(
        (owner, key) => isObject(owner) && exportedValue(owner, key),
        held.value,
      );
      if (broadcastPrototypes.has(ownValue(type, "prototype") as object)) this.#misled ??= held;
    }
  }

  check(): void {
    if (!this.#misled) return;
    throw new Refusal(
      this.#misled,
      "it is used with instanceof beside a broadcast, and a broadcast's instances have their own copy of the class",
      "Test a field of the instance instead.",
      { mayMakeThere: false },
    );
  }
}
