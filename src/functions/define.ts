import { SparkNodeError } from "../errors.js";
import type { FunctionKind } from "../protocol/command.js";
import { parseSchema, parseType } from "../types/parse-ddl.js";
import {
  applyToColumns,
  CONSTRUCTORS,
  DEFINITION,
  type FunctionDefinition,
  type FunctionOptions,
} from "./definition.js";
import { markReference } from "./reference.js";

type OptionName = keyof FunctionOptions;

const DEFAULT_CONCURRENCY = 16;

const OPTIONS_BY_KIND: Record<FunctionKind, readonly OptionName[]> = {
  scalar: ["name", "deterministic", "skipNulls", "concurrency"],
  vector: ["name", "deterministic"],
  aggregate: ["name", "deterministic", "skipNulls"],
  table: ["name", "deterministic", "skipNulls"],
  partition: ["name", "deterministic", "arrow"],
  group: ["name", "deterministic", "arrow"],
  cogroup: ["name", "deterministic", "arrow"],
};

interface OptionRule {
  readonly expected: string;
  readonly fits: (value: unknown) => boolean;
}

const BOOLEAN: OptionRule = {
  expected: "true or false",
  fits: (value) => typeof value === "boolean",
};
const OPTION_RULES: Record<OptionName, OptionRule> = {
  name: { expected: "some text", fits: (value) => typeof value === "string" && value !== "" },
  concurrency: {
    expected: "a whole number from 1 up",
    fits: (value) => Number.isSafeInteger(value) && (value as number) >= 1,
  },
  deterministic: BOOLEAN,
  skipNulls: BOOLEAN,
  arrow: BOOLEAN,
};

/** Checks a constructor's arguments, and makes the object that the user applies. */
export function define<Defined>(
  kind: FunctionKind,
  fn: unknown,
  returns: string,
  options: FunctionOptions = {},
): Defined {
  checkFunction(kind, fn);
  checkOptions(kind, options);
  if (typeof returns !== "string") {
    throw invalid(kind, 'needs Spark DDL as its second argument, such as "string" or "id long"');
  }
  const givesValue = kind === "scalar" || kind === "vector" || kind === "aggregate";
  return fromDefinition({
    kind,
    fn,
    returns,
    type: givesValue ? parseType(returns) : parseSchema(returns),
    name: options.name,
    deterministic: options.deterministic ?? true,
    skipNulls: options.skipNulls ?? false,
    concurrency: options.concurrency ?? DEFAULT_CONCURRENCY,
    arrow: options.arrow ?? false,
  }) as Defined;
}

export function fromDefinition(definition: FunctionDefinition): object {
  const applied = (...columns: unknown[]): unknown => applyToColumns(definition, columns);
  Object.defineProperty(applied, DEFINITION, { value: definition });
  Object.defineProperty(applied, "fn", { value: definition.fn, enumerable: true });
  markReference(applied, () => ({ kind: "function", definition }));
  return applied;
}

function checkFunction(kind: FunctionKind, fn: unknown): void {
  if (kind !== "aggregate") {
    if (typeof fn !== "function") throw invalid(kind, "needs a function as its first argument");
    return;
  }
  const { init, add, finish = init } = (fn ?? {}) as Record<string, unknown>;
  if (![init, add, finish].every((step) => typeof step === "function")) {
    throw invalid(kind, "needs an object with the functions init, add and, if you like, finish");
  }
}

function checkOptions(kind: FunctionKind, options: FunctionOptions): void {
  if (typeof options !== "object" || options === null) {
    throw invalid(kind, "takes its options as an object");
  }
  const known = OPTIONS_BY_KIND[kind];
  for (const [name, value] of Object.entries(options) as [OptionName, unknown][]) {
    if (value === undefined) continue;
    if (!known.includes(name)) {
      throw invalid(kind, `has no option "${name}". Its options are ${known.join(", ")}`);
    }
    const { fits, expected } = OPTION_RULES[name];
    if (!fits(value)) throw invalid(kind, `needs ${expected} for its option "${name}"`);
  }
}

function invalid(kind: FunctionKind, problem: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_ARGUMENT", `${CONSTRUCTORS[kind]}() ${problem}.`);
}
