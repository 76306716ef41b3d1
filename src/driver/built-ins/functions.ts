import { SparkNodeError } from "../../errors.js";
import { describeValue } from "../../types/describe-value.js";
import type { JavaValue } from "../gateway/codec.js";
import type { Gateway, JavaObject } from "../gateway/gateway.js";
import { hasCode } from "../has-code.js";
import { col, Column, expr, lit } from "../sql/column.js";
import type { DataFrame } from "../sql/data-frame.js";
import { FUNCTIONS_CLASS } from "../sql/literal.js";
import { argumentsFor, type Signature } from "./parameter-kinds.js";
import { SIGNATURES } from "./signatures.js";

type BuiltIn<S> =
  S extends Signature<infer Args extends unknown[]> ? (...args: Args) => Column : never;
type BuiltIns = { readonly [Name in keyof typeof SIGNATURES]: BuiltIn<(typeof SIGNATURES)[Name]> };

const BY_HAND = {
  col,
  expr,
  lit,
  /** Marks a DataFrame as small enough for a broadcast join. */
  broadcast: <R>(df: DataFrame<R>): DataFrame<R> => df.hint("broadcast"),
};

/** Spark's built-in functions, with the names and parameters that they have in Scala. */
export const functions = Object.freeze({
  ...Object.fromEntries(
    Object.entries(SIGNATURES).map(([name, signature]) => [name, builtIn(name, signature)]),
  ),
  ...BY_HAND,
}) as BuiltIns & Readonly<typeof BY_HAND>;

function builtIn(name: string, signature: string): (...values: unknown[]) => Column {
  return (...values) => {
    const suited = signature.split("|").flatMap((overload) => {
      const args = argumentsFor(overload, values);
      return args ? [{ overload, args }] : [];
    });
    if (suited.length === 0) {
      throw new SparkNodeError(
        "ERR_INVALID_ARGUMENT",
        `functions.${name}() does not take (${values.map((value) => (value instanceof Column ? "a Column" : describeValue(value))).join(", ")}). ` +
          `Its parameters are those of ${name} in Spark's Scala API.`,
      );
    }
    return new Column((driver) => {
      // An older Spark may lack an overload, and have a later one that suits.
      for (let index = 0; ; index++) {
        const { overload, args } = suited[index];
        try {
          return call(
            driver.gateway,
            name,
            overload,
            args.map((argument) => argument(driver)),
          );
        } catch (error) {
          if (!hasCode(error, "ERR_NO_SUCH_METHOD") || index === suited.length - 1) throw error;
        }
      }
    });
  };
}

/** A Scala function cannot be made from here, so one that takes lambdas is called by its SQL name. */
function call(gateway: Gateway, name: string, overload: string, args: JavaValue[]): JavaObject {
  const builtIns = gateway.class(FUNCTIONS_CLASS);
  if (/\d/.test(overload)) return builtIns.call("call_function", name, gateway.seq(args));
  return builtIns.call(name, ...args);
}
