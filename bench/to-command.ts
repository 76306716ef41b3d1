import { captureValue } from "../src/closure/capture-value.js";
import { makeCommand } from "../src/functions/make-command.js";
import { definitionOf, type FunctionDefinition } from "../src/functions/definition.js";
import type { EvalType } from "../src/protocol/eval-types.js";
import { layoutFor } from "../src/protocol/spark-lines.js";

export const SPARK_LINE = "4.3";

export interface ShippedFunction {
  readonly name: string;
  readonly returns: string;
  readonly evalType: EvalType;
  readonly command: Buffer;
}

/** A function as a TypeScript job hands it to Spark. */
export function toCommand(name: string, f: unknown): ShippedFunction {
  const definition = definitionOf(f) as FunctionDefinition;
  const { bundle: bytes, hash } = captureValue(definition.fn, name);
  return {
    name,
    returns: definition.returns,
    evalType: layoutFor(SPARK_LINE).evalTypes[definition.kind],
    command: makeCommand(definition, name, { hash, source: { in: "command" }, bytes }),
  };
}
