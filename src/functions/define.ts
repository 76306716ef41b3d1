import { types } from "node:util";
import { SparkNodeError } from "../errors.js";
import type { FunctionKind } from "../protocol/command.js";
import type { StatefulSettings } from "../protocol/stateful-settings.js";
import { capturedType } from "../types/captured-type.js";
import { parseSchema, parseType } from "../types/parse-ddl.js";
import {
  applyToColumns,
  CONSTRUCTORS,
  DEFINITION,
  type FunctionDefinition,
  type FunctionOptions,
} from "./definition.js";
import { markReference } from "./reference.js";
import { findClash, policyOf, TRY_OPTIONS, type TryOptions } from "./try-options.js";

type OptionName = keyof FunctionOptions;

/** To Spark, a `batchUdf` is a scalar function, and a `statefulUdf` starts as a group function. */
type Form = FunctionKind | "batch" | "stateful";

const DEFAULT_CONCURRENCY = 16;
const DEFAULT_SIZE = 64;
/** Node's timers count in 32 bits. */
const LONGEST_TIMEOUT = 2_000_000_000;

const OPTIONS_BY_KIND: Record<Form, readonly OptionName[]> = {
  scalar: ["name", "deterministic", "skipNulls", "concurrency", ...TRY_OPTIONS],
  batch: ["name", "deterministic", "skipNulls", "concurrency", "size", ...TRY_OPTIONS],
  vector: ["name", "deterministic"],
  aggregate: ["name", "deterministic", "skipNulls"],
  table: ["name", "deterministic", "skipNulls"],
  partition: ["name", "deterministic", "arrow"],
  group: ["name", "deterministic", "arrow"],
  stateful: ["name", "deterministic", "state", "outputMode", "timeout"],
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
  concurrency: wholeNumberFrom(1),
  size: wholeNumberFrom(1),
  retries: wholeNumberFrom(0),
  onError: {
    expected: '"fail", "null" or "capture"',
    fits: (value) => value === "fail" || value === "null" || value === "capture",
  },
  maxErrorRate: numberThat("a share from 0 to 1, such as 0.05", (it) => it >= 0 && it <= 1),
  retryIf: {
    expected: "a function that gives true or false, and is not async",
    fits: (value) => typeof value === "function" && !types.isAsyncFunction(value),
  },
  timeout: numberThat(
    `milliseconds, from 1 to ${LONGEST_TIMEOUT}`,
    (it) => it >= 1 && it <= LONGEST_TIMEOUT,
  ),
  rateLimit: numberThat(
    "a number of tries per second, from 0.001 up",
    (it) => it >= 0.001 && it < Infinity,
  ),
  deterministic: BOOLEAN,
  skipNulls: BOOLEAN,
  arrow: BOOLEAN,
  state: {
    expected: 'Spark DDL, such as "bigint" or "total double, last timestamp",',
    fits: (value) => typeof value === "string",
  },
  outputMode: {
    expected: '"append" or "update"',
    fits: (value) => value === "append" || value === "update",
  },
};
const STATEFUL_RULES: typeof OPTION_RULES = {
  ...OPTION_RULES,
  timeout: {
    expected: '"processingTime" or "eventTime"',
    fits: (value) => value === "processingTime" || value === "eventTime",
  },
};

function numberThat(expected: string, fits: (value: number) => boolean): OptionRule {
  return { expected, fits: (value) => typeof value === "number" && fits(value) };
}

function wholeNumberFrom(least: number): OptionRule {
  return numberThat(
    `a whole number from ${least} up`,
    (it) => Number.isSafeInteger(it) && it >= least,
  );
}

/** Checks a constructor's arguments, and makes the object that the user applies. */
export function define<Defined>(
  form: Form,
  fn: unknown,
  returns: string,
  options: FunctionOptions = {},
): Defined {
  checkFunction(form, fn);
  checkOptions(form, options);
  if (typeof returns !== "string") {
    throw invalid(form, 'needs Spark DDL as its second argument, such as "string" or "id long"');
  }
  const kind = form === "batch" ? "scalar" : form === "stateful" ? "group" : form;
  const givesValue = kind === "scalar" || kind === "vector" || kind === "aggregate";
  const type = givesValue ? parseType(returns) : parseSchema(returns);
  return fromDefinition({
    kind,
    fn,
    returns,
    type: options.onError === "capture" ? capturedType(type) : type,
    ...(form === "stateful"
      ? { stateful: statefulOf(options) }
      : {
          policy: policyOf(
            options as TryOptions,
            form === "batch" ? (options.size ?? DEFAULT_SIZE) : undefined,
          ),
        }),
    retryIf: options.retryIf,
    ...(kind === "aggregate" && hasMerge(fn) && { merges: true }),
    name: options.name,
    deterministic: options.deterministic ?? true,
    skipNulls: options.skipNulls ?? false,
    concurrency: options.concurrency ?? DEFAULT_CONCURRENCY,
    arrow: options.arrow ?? false,
  }) as Defined;
}

function statefulOf(options: FunctionOptions): StatefulSettings {
  const missing = (["state", "outputMode"] as const).find((name) => options[name] === undefined);
  if (missing) throw wrongOption("stateful", missing, STATEFUL_RULES[missing]);
  const { state, outputMode, timeout } = options as StatefulSettings;
  parseType(state);
  return { state, outputMode, timeout };
}

export function fromDefinition(definition: FunctionDefinition): object {
  const applied = (...columns: unknown[]): unknown => applyToColumns(definition, columns);
  Object.defineProperty(applied, DEFINITION, { value: definition });
  Object.defineProperty(applied, "fn", { value: definition.fn, enumerable: true });
  markReference(applied, () => ({ kind: "function", definition }));
  return applied;
}

function checkFunction(kind: Form, fn: unknown): void {
  if (kind !== "aggregate") {
    if (typeof fn !== "function") throw invalid(kind, "needs a function as its first argument");
    return;
  }
  const { init, add, merge = init, finish = init } = (fn ?? {}) as Record<string, unknown>;
  if (![init, add, merge, finish].every((step) => typeof step === "function")) {
    throw invalid(
      kind,
      "needs an object with the functions init, add and, if you like, merge and finish",
    );
  }
}

function hasMerge(aggregator: unknown): boolean {
  return (aggregator as { merge?: unknown }).merge !== undefined;
}

function checkOptions(kind: Form, options: FunctionOptions): void {
  if (typeof options !== "object" || options === null) {
    throw invalid(kind, "takes its options as an object");
  }
  const known = OPTIONS_BY_KIND[kind];
  for (const [name, value] of Object.entries(options) as [OptionName, unknown][]) {
    if (value === undefined) continue;
    if (!known.includes(name)) {
      throw invalid(kind, `has no option "${name}". Its options are ${known.join(", ")}`);
    }
    const rule = (kind === "stateful" ? STATEFUL_RULES : OPTION_RULES)[name];
    if (!rule.fits(value)) throw wrongOption(kind, name, rule);
  }
  const clash = findClash(options as TryOptions);
  if (clash !== undefined) throw invalid(kind, clash);
}

function wrongOption(kind: Form, name: OptionName, { expected }: OptionRule): SparkNodeError {
  return invalid(kind, `needs ${expected} for its option "${name}"`);
}

function invalid(kind: Form, problem: string): SparkNodeError {
  const name = kind === "batch" || kind === "stateful" ? `${kind}Udf` : CONSTRUCTORS[kind];
  return new SparkNodeError("ERR_INVALID_ARGUMENT", `${name}() ${problem}.`);
}
