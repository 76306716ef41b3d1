import type { TextType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { writeBinaries } from "./binaries.js";
import { ColumnBuilder } from "./column-builder.js";
import { encodeJoined, hasLoneSurrogate, LONE_SURROGATE } from "./utf8.js";
import { Misfit, ValueMismatch } from "../value-mismatch.js";
import type { WriteContext } from "./write-context.js";

/** Well within V8's longest string. */
const MAX_JOINED_LENGTH = 2 ** 28;

export function writeStrings(
  type: TextType,
  given: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  let values = Array.isArray(given) ? (given as unknown[]) : Array.from(given);
  if (type.kind === "char") context.expect(type.length * values.length);
  if (type.kind !== "string") values = values.map((value) => fitLength(type, value));

  const column = new ColumnBuilder(type, values.length);
  const offsets = allocate(Int32Array, values.length + 1);
  let length = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === "string") length += value.length;
    else column.setNullOrRefuse(value, row, "Give a string.");
    offsets[row + 1] = length;
  }
  context.expect(length);

  // A null joins as no text.
  const data = length <= MAX_JOINED_LENGTH ? encodeJoined(values.join(""), offsets) : undefined;
  if (data === undefined) return writeBinaries(type, values.map(encodeApart(type)), context);
  context.reserve(data.length);
  return column.variableWidth(offsets, data, context.largeVarTypes);
}

/** The slow way, which takes any amount of text and can say which value is ill-formed. */
function encodeApart(type: TextType): (value: unknown, row: number) => Buffer | null {
  return (value, row) => {
    if (typeof value !== "string") return null;
    if (hasLoneSurrogate(value)) throw new ValueMismatch(type, value, row, LONE_SURROGATE);
    return Buffer.from(value);
  };
}

/** As Spark stores them: only spaces may be cut off the end, and a char is padded with spaces. */
function fitLength(
  { kind, length: limit }: Extract<TextType, { length: number }>,
  value: unknown,
): unknown {
  if (typeof value !== "string") return value;
  let end = 0;
  let count = 0;
  for (; end < value.length && count < limit; count++) {
    end += (value.codePointAt(end) as number) > 0xffff ? 2 : 1;
  }
  if (/[^ ]/.test(value.slice(end))) {
    return new Misfit(value, `Give at most ${limit} characters, or declare string.`);
  }
  return value.slice(0, end) + (kind === "char" ? " ".repeat(limit - count) : "");
}
