import * as arrow from "apache-arrow";
import type { DataType, DecimalType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { isValid, sliceBits } from "../bits.js";
import { viewAs } from "../bytes.js";
import { childFields, LAYOUTS } from "../layout.js";
import { encodeOffsets, offsetsOf } from "../offsets.js";
import { getUnscaled } from "../read/decimals.js";
import { readColumn } from "../read/read-column.js";
import { findDuplicateKey } from "../write/duplicate-keys.js";
import type { WriteContext } from "../write/write-context.js";
import { isVariantStruct } from "./arrow-field.js";
import { childNamed, offsetsOfData, spannedChild, validityOf, valueBytesOf } from "./data-parts.js";

/** A column over the data's own values, if they are laid out as Spark wants and all of them fit. */
export function shareData(
  type: DataType,
  data: arrow.Data,
  context: WriteContext,
): ColumnData | undefined {
  if (!hasLayoutOf(type, data.type)) return undefined;
  const { length } = data;
  const layout = LAYOUTS[type.kind];
  const large = layout === "bytes" && context.largeVarTypes;
  const { validity, nullCount } = validityOf(data);
  const buffers = [validity];
  let parts: (arrow.Data | undefined)[] = [];
  if (typeof layout === "number") {
    buffers.push(valueBytesOf(data).subarray(0, length * layout));
  } else if (layout === "bits") {
    buffers.push(sliceBits(valueBytesOf(data), data.offset, length));
  } else if (layout === "struct") {
    parts = childFields(type).map(({ name }) => childNamed(data, name));
    if (parts.length !== data.children.length) return undefined;
  } else {
    const offsets = offsetsOfData(data);
    buffers.push(encodeOffsets(offsets, large));
    if (layout === "list") parts = [spannedChild(data, offsets)];
    else buffers.push(valueBytesOf(data).subarray(offsets[0], offsets[length]));
  }
  for (const buffer of buffers) context.reserve(buffer.length);

  const children: ColumnData[] = [];
  const column = { type, length, nullCount, buffers, children, large };
  for (const [index, field] of childFields(type).entries()) {
    const part = parts[index];
    const child = part && shareData(field.type, part, context);
    if (!child || (!field.nullable && hasOwnNulls(child, column))) return undefined;
    children.push(child);
  }
  return valuesFit(column) ? column : undefined;
}

/** Types with a length, a unit or a precision to check in each value are never shared. */
function hasLayoutOf(type: DataType, given: arrow.DataType): boolean {
  const { DataType: is, TimeUnit } = arrow;
  switch (type.kind) {
    case "boolean":
      return is.isBool(given);
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return is.isInt(given) && given.isSigned && given.bitWidth / 8 === LAYOUTS[type.kind];
    case "float":
      return is.isFloat(given) && given.precision === arrow.Precision.SINGLE;
    case "double":
      return is.isFloat(given) && given.precision === arrow.Precision.DOUBLE;
    case "decimal":
      return is.isDecimal(given) && given.bitWidth === 128 && given.scale === type.scale;
    case "string":
      return is.isUtf8(given) || is.isLargeUtf8(given);
    case "binary":
      return is.isBinary(given) || is.isLargeBinary(given);
    case "date":
      return is.isDate(given) && given.unit === arrow.DateUnit.DAY;
    case "timestamp":
      return is.isTimestamp(given) && given.unit === TimeUnit.MICROSECOND;
    case "timestamp_ntz":
      return is.isTimestamp(given) && given.unit === TimeUnit.MICROSECOND && !given.timezone;
    case "year_month_interval":
      return (
        type.to === "month" && is.isInterval(given) && given.unit === arrow.IntervalUnit.YEAR_MONTH
      );
    case "day_time_interval":
      return type.to === "second" && is.isDuration(given) && given.unit === TimeUnit.MICROSECOND;
    case "array":
      return is.isList(given) || is.isLargeList(given);
    case "map":
      return is.isMap(given);
    case "struct":
      return is.isStruct(given) && !type.special;
    case "variant":
      return isVariantStruct(given);
    default:
      return false;
  }
}

/** Nulls other than those under a null struct. */
function hasOwnNulls(child: ColumnData, parent: ColumnData): boolean {
  if (child.nullCount === 0) return false;
  if (LAYOUTS[parent.type.kind] !== "struct") return true;
  for (let row = 0; row < child.length; row++) {
    if (!isValid(child, row) && isValid(parent, row)) return true;
  }
  return false;
}

function valuesFit(column: ColumnData): boolean {
  if (column.type.kind === "decimal") return decimalsFit(column, column.type);
  if (column.type.kind !== "map") return true;
  return findDuplicateKey(readColumn(column.children[0].children[0]), offsetsOf(column)) < 0;
}

function decimalsFit(column: ColumnData, { precision }: DecimalType): boolean {
  const words = viewAs(Int32Array, column.buffers[1]);
  const limit = 10n ** BigInt(precision);
  for (let row = 0; row < column.length; row++) {
    const unscaled = getUnscaled(words, row);
    if ((unscaled < 0 ? -unscaled : unscaled) >= limit && isValid(column, row)) return false;
  }
  return true;
}
