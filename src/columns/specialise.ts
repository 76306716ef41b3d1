import { compileFunction } from "node:vm";
import { SparkNodeError } from "../errors.js";
import type { StructField } from "../types/data-type.js";

const MAX_CACHED_SHAPES = 1000;

/**
 * Gives a function for each list of field names, compiled apart from the rest so that V8 sees one
 * object shape in it. `source` writes the function, and never sees a name: it gets the fields'
 * positions, and refers to their names as the variables `name0`, `name1` and so on.
 */
export function specialiseByNames<Fn>(
  source: (positions: number[]) => string,
): (fields: readonly StructField[]) => Fn {
  const byFields = new WeakMap<readonly StructField[], Fn>();
  // Each task brings new field objects, and should find the function already optimised.
  const byNames = new Map<string, Fn>();

  return (fields) => {
    let specialised = byFields.get(fields);
    if (specialised !== undefined) return specialised;
    const names = distinctNames(fields);
    const key = JSON.stringify(names);
    specialised = byNames.get(key) ?? compile<Fn>(source, names);
    if (byNames.size === MAX_CACHED_SHAPES) byNames.clear();
    byNames.set(key, specialised);
    byFields.set(fields, specialised);
    return specialised;
  };
}

function compile<Fn>(source: (positions: number[]) => string, names: string[]): Fn {
  const positions = [...names.keys()];
  const variables = positions.map((at) => `const name${at} = names[${at}];`).join("\n");
  const body = `"use strict";\n${variables}\nreturn ${source(positions).trim()};`;
  // A name that has been a key is interned, and V8 then compares it by address.
  const interned = names.map((name) => Object.keys({ [name]: 0 })[0]);
  return (compileFunction(body, ["names"]) as (names: string[]) => Fn)(interned);
}

/** The names of fields that are to be matched by name. */
export function distinctNames(fields: readonly { readonly name: string }[]): string[] {
  const names = new Set<string>();
  for (const { name } of fields) {
    if (names.has(name)) {
      throw new SparkNodeError(
        "ERR_DUPLICATE_FIELD",
        `Two fields are both named ${JSON.stringify(name)}, and an object has only one property ` +
          "of each name. Rename or drop one of them.",
      );
    }
    names.add(name);
  }
  return [...names];
}
