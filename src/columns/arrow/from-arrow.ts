import type { Data, DataType as ArrowType, Field, RecordBatch, Vector } from "apache-arrow";
import { SparkNodeError } from "../../errors.js";
import type { DataType, StructField, StructType } from "../../types/data-type.js";
import { describeValue } from "../../types/describe-value.js";
import { formatName, formatType } from "../../types/format-ddl.js";
import type { ArrowOptions, Batch, ColumnData } from "../batch.js";
import { mergeSmallColumns } from "../concat-columns.js";
import { distinctNames } from "../specialise.js";
import { isList } from "../write/shapes.js";
import { MAX_BATCH_BYTES, splitRows } from "../write/split-rows.js";
import { locating } from "../value-mismatch.js";
import { writeBatches } from "../write/write-batches.js";
import type { WriteContext } from "../write/write-context.js";
import { writeValues } from "../write/write-values.js";
import { arrowValues } from "./arrow-values.js";
import { checkData } from "./check-data.js";
import { shareData } from "./share-data.js";

// The user may have built a result with a copy of apache-arrow of their own, so it is known by its
// shape and never by its class.

/**
 * A Vector, typed array or array as one column, or as consecutive ones where one would pass
 * `maxBytes`. The caller checks their total length.
 */
export function fromVector(
  type: DataType,
  result: unknown,
  options: ArrowOptions,
  maxBytes = MAX_BATCH_BYTES,
): ColumnData[] {
  const field = { name: "", type, nullable: true };
  if (isList(result)) {
    const batches = writeBatches([field], [result], result.length, options, maxBytes);
    return Array.from(batches, ({ columns }) => columns[0]);
  }
  if (!isVector(result)) throw wrongResult(result, "an apache-arrow Vector or an array", type);

  const pieces: ColumnData[] = [];
  let rowsBefore = 0;
  for (const chunk of result.data) {
    checkData(chunk);
    const columns = splitRows(chunk.length, options, maxBytes, (start, end, context) =>
      toColumn(field, chunk.slice(start, end - start), context),
    );
    locating(
      () => pieces.push(...columns),
      (mismatch) => (mismatch.row += rowsBefore),
    );
    rowsBefore += chunk.length;
  }
  return mergeSmallColumns(pieces, maxBytes);
}

/** A RecordBatch, or a Table of them, with its columns matched to the fields by name. */
export function fromRecordBatch(
  type: StructType,
  batch: unknown,
  options: ArrowOptions,
  maxBytes = MAX_BATCH_BYTES,
): Batch[] {
  const { batches } = (batch ?? {}) as { batches?: unknown };
  if (Array.isArray(batches)) {
    return batches.flatMap((part) => fromRecordBatch(type, part, options, maxBytes));
  }
  if (!isRecordBatch(batch)) throw wrongResult(batch, "an apache-arrow RecordBatch", type);
  const { data } = batch;
  if (data.children.length > data.type.children.length) {
    throw new SparkNodeError(
      "ERR_VALUE_MISMATCH",
      "The record batch has more columns than its schema, as apache-arrow's select() leaves it. " +
        "Use selectAt().",
    );
  }
  checkData(data);
  const children = matchColumns(type, data.type.children).map((index) => data.children[index]);
  const pieces = splitRows(data.length, options, maxBytes, (start, end, context) => ({
    rowCount: end - start,
    columns: type.fields.map((field, index) =>
      locating(
        () => toColumn(field, children[index].slice(start, end - start), context),
        (mismatch) => (mismatch.within(mismatch.row, `.${formatName(field.name)}`).column = index),
      ),
    ),
  }));
  return [...pieces];
}

/** What cannot be shared as it is goes value by value, which converts it or says what is wrong. */
function toColumn({ type, nullable }: StructField, data: Data, context: WriteContext): ColumnData {
  const shared = shareData(type, data, context);
  if (shared && (nullable || shared.nullCount === 0)) return shared;
  return writeValues(type, arrowValues(type, data), context, nullable);
}

/** For each field, the position of the column of its name. */
function matchColumns(type: StructType, columns: readonly Field[]): number[] {
  const given = distinctNames(columns);
  const declared = distinctNames(type.fields);
  const undeclared = given.find((name) => !declared.includes(name));
  const missing = declared.find((name) => !given.includes(name));
  if (undeclared === undefined && missing === undefined) {
    return declared.map((name) => given.indexOf(name));
  }
  const problem =
    undeclared === undefined
      ? `lacks the column ${formatName(missing as string)}`
      : `has the undeclared column ${formatName(undeclared)}`;
  throw new SparkNodeError(
    "ERR_VALUE_MISMATCH",
    `The record batch ${problem}. Give just the columns of ${formatType(type)}.`,
  );
}

function isVector(value: unknown): value is Vector<ArrowType> {
  const { data } = (value ?? {}) as { data?: unknown };
  return Array.isArray(data) && data.every(isData) && "getChildAt" in (value as object);
}

function isRecordBatch(value: unknown): value is RecordBatch {
  const { data, schema } = (value ?? {}) as Partial<RecordBatch>;
  return schema !== undefined && isData(data);
}

function isData(value: unknown): boolean {
  const data = value as Partial<Data> | undefined;
  return typeof data?.typeId === "number" && typeof data.slice === "function";
}

function wrongResult(value: unknown, wanted: string, type: DataType): SparkNodeError {
  return new SparkNodeError(
    "ERR_VALUE_MISMATCH",
    `The value ${describeValue(value)} is not ${wanted}. Give one that holds ${formatType(type)}.`,
  );
}
