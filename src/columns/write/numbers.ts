import type { DataType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { allocate, viewAs, type ViewConstructor } from "../bytes.js";
import { fitsInt64, setInt64 } from "../int64.js";
import { ColumnBuilder } from "./column-builder.js";

const INTEGER_REMEDIES: Readonly<Record<number, string>> = {
  1: "Give a whole number from -128 to 127.",
  2: "Give a whole number from -32768 to 32767.",
  4: "Give a whole number from -2147483648 to 2147483647.",
};

export function writeIntegers(
  type: DataType,
  values: ArrayLike<unknown>,
  View: ViewConstructor<Int8Array | Int16Array | Int32Array>,
): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const integers = allocate(View, values.length);
  for (let row = 0; row < integers.length; row++) {
    const value = values[row];
    const number = typeof value === "bigint" ? Number(value) : value;
    if (typeof number === "number") {
      // Storing cuts and wraps, so a number fits if it comes back the same.
      integers[row] = number;
      if (integers[row] === number) continue;
    }
    column.setNullOrRefuse(value, row, INTEGER_REMEDIES[View.BYTES_PER_ELEMENT]);
  }
  return column.fixedWidth(integers);
}

export function writeLongs(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const longs = allocate(BigInt64Array, values.length);
  const words = viewAs(Int32Array, longs);
  for (let row = 0; row < longs.length; row++) {
    const value = values[row];
    if (typeof value === "bigint" && fitsInt64(value)) longs[row] = value;
    else if (Number.isSafeInteger(value)) setInt64(words, row, value as number);
    else column.setNullOrRefuse(value, row, "Give a bigint within 64 bits, or a safe integer.");
  }
  return column.fixedWidth(longs);
}

/** A number is rounded to the nearest float, but never to an infinity. */
export function writeFloats(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const floats = allocate(Float32Array, values.length);
  for (let row = 0; row < floats.length; row++) {
    const value = values[row];
    if (typeof value === "number") {
      floats[row] = value;
      if (Number.isFinite(floats[row]) || !Number.isFinite(value)) continue;
    }
    column.setNullOrRefuse(value, row, "Give a number within 3.4e38 of zero, or declare double.");
  }
  return column.fixedWidth(floats);
}

export function writeDoubles(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const doubles = allocate(Float64Array, values.length);
  for (let row = 0; row < doubles.length; row++) {
    const value = values[row];
    if (typeof value === "number") doubles[row] = value;
    else column.setNullOrRefuse(value, row, "Give a number.");
  }
  return column.fixedWidth(doubles);
}
