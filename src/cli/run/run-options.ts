import { SparkNodeError } from "../../errors.js";
import { constructorOf, type FunctionDefinition } from "../../functions/definition.js";
import type { InputOptions } from "../../files/input-options.js";
import type { LocalOptions } from "../local/local-options.js";

export interface RunOptions extends LocalOptions, InputOptions {
  readonly input?: string;
  readonly args?: readonly string[];
  readonly by?: readonly string[];
  readonly schema?: string;
  readonly right?: string;
  readonly rightBy?: readonly string[];
  readonly rightSchema?: string;
  readonly timeZone: string;
  readonly include?: readonly string[];
  readonly files?: readonly string[];
}

/** Refuses an option that this kind of function would ignore, and the lack of one that it needs. */
export function checkOptions(
  name: string,
  definition: FunctionDefinition,
  options: RunOptions,
): void {
  const { kind } = definition;
  const { by, right, rightBy, rightSchema, input = "-" } = options;
  const refuse = (problem: string): never => {
    const message = `${name} is made by ${constructorOf(definition)}(), so ${problem}.`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", message);
  };
  const needsKeys = kind === "group" || kind === "cogroup";
  if (needsKeys && !by?.length) refuse("it needs keys. Name their columns with --by");
  if (!needsKeys && kind !== "aggregate" && by) refuse("it takes no keys. Leave out --by");
  if (kind !== "cogroup") {
    if (right ?? rightBy ?? rightSchema)
      refuse("it takes one input. Leave out the --right options");
  } else if (right === undefined || (right === "-" && input === "-")) {
    refuse("it needs a second input. Name its file with --right");
  }
}
