import { SparkNodeError } from "../../errors.js";
import { formatName, formatType } from "../../types/format-ddl.js";
import type { InputColumn } from "../../files/input-file.js";
import { InputTable } from "./input-table.js";
import type { ModuleFunction } from "../local/load-module.js";
import { tell } from "../tell.js";
import { chooseArguments } from "./choose-arguments.js";
import type { Side } from "./group-rows.js";
import type { RunOptions } from "./run-options.js";

/** Opens the input, or a cogroup's two, and says which columns and types were chosen. */
export async function openSides(fn: ModuleFunction, options: RunOptions): Promise<Side[]> {
  const { input, schema, args, by = [], right, rightSchema, rightBy = by } = options;
  const sides = [toSide(fn, await InputTable.open(input, schema, options), by, args)];
  if (right !== undefined) {
    sides.push(toSide(fn, await InputTable.open(right, rightSchema, options), rightBy));
    checkKeysMatch(sides[0], sides[1]);
  }
  for (const { table, keys, values } of sides) {
    const grouping = keys.length > 0 ? ` by ${describe(keys)}` : "";
    tell(`${fn.name} gets ${describe(values)} from ${table.name}${grouping}`);
  }
  return sides;
}

function toSide(
  fn: ModuleFunction,
  table: InputTable,
  by: readonly string[],
  args?: readonly string[],
): Side {
  const keys = by.map((name) => table.column(name));
  const values = args?.map((name) => table.column(name)) ?? chooseArguments(fn, table, keys);
  return { table, keys, values };
}

function checkKeysMatch(left: Side, right: Side): void {
  const typesOf = ({ keys }: Side): string => keys.map(({ type }) => formatType(type)).join();
  if (typesOf(left) === typesOf(right)) return;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `The keys are ${describe(left.keys)} in ${left.table.name}, and ${describe(right.keys)} in ` +
      `${right.table.name}. Give them the same types, with --schema or --right-schema.`,
  );
}

function describe(columns: readonly InputColumn[]): string {
  return `(${columns.map(({ name, type }) => `${formatName(name)} ${formatType(type)}`).join(", ")})`;
}
