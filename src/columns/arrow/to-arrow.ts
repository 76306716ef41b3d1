import * as arrow from "apache-arrow";
import type { StructField } from "../../types/data-type.js";
import type { ArrowOptions, Batch, ColumnData } from "../batch.js";
import { viewAs, type ViewConstructor } from "../bytes.js";
import { LAYOUTS } from "../layout.js";
import { toArrowField, toArrowType } from "./arrow-field.js";

/** apache-arrow's own `select` leaves each column at its old position, and fills the gaps with nulls. */
class RecordBatch extends arrow.RecordBatch {
  override select<K extends PropertyKey>(names: K[]): arrow.RecordBatch {
    const { fields } = this.schema;
    return this.selectAt([...fields.keys()].filter((at) => names.includes(fields[at].name as K)));
  }
}

/** A vector over the column's own buffers. `timeZone` only labels its timestamps. */
export function toVector(column: ColumnData, timeZone = "UTC"): arrow.Vector {
  const type = toArrowType(column.type, optionsOf(column, timeZone));
  return new arrow.Vector([toData(column, type)]);
}

/** A record batch over the batch's own buffers. */
export function toRecordBatch(
  fields: readonly StructField[],
  { rowCount, columns }: Batch,
  timeZone = "UTC",
): arrow.RecordBatch {
  const schema = new arrow.Schema(
    fields.map((field, index) => toArrowField(field, optionsOf(columns[index], timeZone))),
  );
  const children = columns.map((column, index) =>
    toData(column, schema.fields[index].type as arrow.DataType),
  );
  const type = new arrow.Struct(schema.fields);
  const data = arrow.makeData({ type, length: rowCount, nullCount: 0, children });
  // The constructor merges fields by name, which gives two of one name the same type.
  return Object.assign(new RecordBatch(schema, data), { schema });
}

function optionsOf(column: ColumnData, timeZone: string): ArrowOptions {
  return { largeVarTypes: hasLargeOffsets(column), timeZone };
}

function hasLargeOffsets(column: ColumnData): boolean {
  return column.large || column.children.some(hasLargeOffsets);
}

function toData(column: ColumnData, type: arrow.DataType): arrow.Data {
  const { length, nullCount, buffers } = column;
  const layout = LAYOUTS[column.type.kind];
  const parts: unknown[] = [];
  parts[arrow.BufferType.VALIDITY] = buffers[0];
  if (layout === "bytes" || layout === "list") {
    const OffsetArray = column.large ? BigInt64Array : Int32Array;
    parts[arrow.BufferType.OFFSET] = viewAs<unknown>(OffsetArray, buffers[1]);
    parts[arrow.BufferType.DATA] = buffers[2];
  } else if (layout === "bits" || typeof layout === "number") {
    parts[arrow.BufferType.DATA] = viewAs(type.ArrayType as ViewConstructor<unknown>, buffers[1]);
  }
  const children = column.children.map((child, index) =>
    toData(child, type.children[index].type as arrow.DataType),
  );
  return new arrow.Data(type, 0, length, nullCount, parts as never, children);
}
