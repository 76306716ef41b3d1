import { SparkNodeError } from "../../errors.js";
import type { Aggregator } from "../../functions/constructors.js";
import type { InputColumn } from "../../files/input-file.js";
import type { InputTable } from "./input-table.js";
import type { ModuleFunction } from "../local/load-module.js";
import { tell } from "../tell.js";
import { parametersOf, type Parameter } from "./parameters.js";

const TAKES_ROWS = ["partition", "group", "cogroup"];

/** The columns that a function is given when --args does not say. */
export function chooseArguments(
  fn: ModuleFunction,
  table: InputTable,
  keys: readonly InputColumn[],
): InputColumn[] {
  if (TAKES_ROWS.includes(fn.definition.kind)) return table.allColumns();
  const others = [...table.names.keys()].filter((at) => !keys.some(({ index }) => index === at));
  const inOrder = (): InputColumn[] => others.map((index) => table.columnAt(index));
  const parameters = valueParameters(fn);
  if (!parameters) return inOrder();

  const namesakes = parameters.map(({ name }) =>
    name !== undefined && table.has(name) ? table.column(name) : undefined,
  );
  const firstWithout = namesakes.indexOf(undefined);
  if (firstWithout < 0) return namesakes as InputColumn[];
  const misplaced = namesakes.find((column, at) => column && column.index !== others[at]);
  const hasOneForEach = parameters.length === others.length;
  if (hasOneForEach && !misplaced) return inOrder();
  const mayLack = ({ hasDefault }: Parameter, at: number): boolean =>
    at < firstWithout || (hasDefault && !namesakes[at]);
  if (firstWithout > 0 && parameters.every(mayLack)) {
    return namesakes.slice(0, firstWithout) as InputColumn[];
  }

  if (!hasOneForEach && parameters.every(({ name, hasDefault }) => name && !hasDefault)) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `${fn.name} takes (${parameters.map(({ name }) => name).join(", ")}), and ${table.name} ` +
        `has the columns ${table.names.join(", ")}. Choose among them with --args.`,
    );
  }
  if (misplaced) {
    tell(
      `Warning: the columns go in the file's order, so the parameter ${misplaced.name} does not ` +
        "get the column of that name. Choose the order with --args.",
    );
  }
  return inOrder();
}

function valueParameters({ definition, sources }: ModuleFunction): Parameter[] | undefined {
  if (definition.kind !== "aggregate") return parametersOf(definition.fn, sources);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- It is only looked at.
  const parameters = parametersOf((definition.fn as Aggregator<unknown, unknown>).add, sources);
  // `add(...all)` takes its values with its state.
  return parameters?.length === 1 && !parameters[0].name ? undefined : parameters?.slice(1);
}
