import type { FunctionDefinition } from "./definition.js";

/** How one of spark-node's own objects travels in a closure: as this, never field by field. */
export type Reference =
  | { readonly kind: "broadcast"; readonly id: string; readonly destroyed: boolean }
  | { readonly kind: "accumulator"; readonly id: number }
  | { readonly kind: "lazy"; readonly id: string; readonly make: () => unknown }
  | { readonly kind: "function"; readonly definition: FunctionDefinition };

const REFERENCE = Symbol.for("spark-node.reference");

/** `describe` is asked at each capture, since a broadcast may have been destroyed meanwhile. */
export function markReference(owner: object, describe: () => Reference): void {
  Object.defineProperty(owner, REFERENCE, { value: describe });
}

export function referenceOf(value: object): Reference | undefined {
  const property = Object.getOwnPropertyDescriptor(value, REFERENCE);
  return (property?.value as (() => Reference) | undefined)?.();
}
