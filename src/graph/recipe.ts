import type { Step } from "./refusal.js";

/** Whole lines of code, with the source map (as JSON) of those that came from a user's file. */
export interface MappedCode {
  readonly code: string;
  readonly map?: string;
}

/** The name, in a bundle's code, of the module "spark-node/revive". */
export const RUNTIME = "__sparkNodeRuntime";

/** A value that the worker gets by calling `maker`, a function's text, on copies of the operands. */
export class Recipe {
  readonly operands: readonly unknown[];
  readonly #isRecipe = true;

  constructor(
    readonly maker: string | MappedCode,
    ...operands: unknown[]
  ) {
    this.operands = operands;
  }

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: object): value is Recipe {
    return #isRecipe in value;
  }
}

/** An operand that adds a step to the path in refusals. */
export function at(step: Step, value: unknown): Recipe {
  return new Recipe(STEP, step, value);
}

/** An operand that arrives as an ArrayBuffer of these bytes. */
export function bytesOf(bytes: Uint8Array): Recipe {
  return new Recipe(BYTES, bytes);
}

// The graph writer handles these two itself.
export const STEP: MappedCode = { code: "step" };
export const BYTES: MappedCode = { code: "bytes" };

export function member(owner: unknown, key: PropertyKey): Recipe {
  return new Recipe("(owner, key) => owner[key]", owner, key);
}

export function defineProperty(
  owner: unknown,
  key: PropertyKey,
  { enumerable, configurable, ...rest }: PropertyDescriptor,
): Recipe {
  const { value, writable, get, set } = rest as Record<string, unknown>;
  const isData = "value" in rest;
  const fields = `enumerable, configurable, ${isData ? "value, writable" : "get, set"}`;
  return new Recipe(
    `(owner, key, ${fields}) => Object.defineProperty(owner, key, { ${fields} })`,
    owner,
    key,
    enumerable,
    configurable,
    ...(isData ? [at(key, value), writable] : [at(key, get), at(key, set)]),
  );
}
