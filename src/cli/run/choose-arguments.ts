import { SparkNodeError } from "../../errors.js";
import type { Aggregator } from "../../functions/constructors.js";
import type { InputColumn } from "../../files/input-file.js";
import type { InputTable } from "./input-table.js";
import type { ModuleFunction } from "../local/load-module.js";

type Callable = (...values: never[]) => unknown;

const TAKES_ROWS = ["partition", "group", "cogroup"];

/** The columns that a function is given when --args does not say. */
export function chooseArguments(
  { name, definition }: ModuleFunction,
  table: InputTable,
  keys: readonly InputColumn[],
): InputColumn[] {
  if (TAKES_ROWS.includes(definition.kind)) return table.allColumns();
  const isAggregate = definition.kind === "aggregate";
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only looked at.
  const fn = isAggregate ? (definition.fn as Aggregator<unknown, unknown>).add : definition.fn;
  const parameters = plainParameters(fn as Callable)?.slice(isAggregate ? 1 : 0);
  if (parameters?.every((parameter) => table.has(parameter))) {
    return parameters.map((parameter) => table.column(parameter));
  }

  const others = [...table.names.keys()].filter((at) => !keys.some(({ index }) => index === at));
  if (parameters === undefined || parameters.length === others.length) {
    return others.map((index) => table.columnAt(index));
  }
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `${name} takes (${parameters.join(", ")}), and ${table.name} has the columns ` +
      `${table.names.join(", ")}. Choose among them with --args.`,
  );
}

/** The parameters' names, unless one has a default, is a pattern or takes the rest. */
function plainParameters(fn: Callable): string[] | undefined {
  const list = /^[^(=]*\(([^)]*)\)/.exec(String(fn))?.[1];
  const names = list
    ?.split(",")
    .map((parameter) => parameter.trim())
    .filter(Boolean);
  return names?.every((parameter) => /^[\p{ID_Continue}$]+$/u.test(parameter)) ? names : undefined;
}
