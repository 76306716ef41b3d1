import * as arrow from "apache-arrow";
import { isVariantStruct } from "../../columns/arrow/arrow-field.js";
import { MAX_DECIMAL_PRECISION, type DataType } from "../../types/data-type.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { integerType } from "../integer-type.js";

/** The Spark type that holds an Arrow field's values. Files have more types than Spark sends. */
export function sparkType({ name, type }: arrow.Field<arrow.DataType>): DataType {
  const { DataType: is } = arrow;
  const children = (type.children ?? []) as arrow.Field<arrow.DataType>[];
  if (is.isDictionary(type))
    return sparkType(new arrow.Field(name, type.dictionary as arrow.DataType));
  if (is.isNull(type)) return { kind: "void" };
  if (is.isBool(type)) return { kind: "boolean" };
  if (is.isInt(type)) return integerType(type.bitWidth, type.isSigned);
  if (is.isFloat(type))
    return { kind: type.precision === arrow.Precision.DOUBLE ? "double" : "float" };
  if (is.isUtf8(type) || is.isLargeUtf8(type) || is.isUtf8View(type)) return { kind: "string" };
  if (is.isBinary(type) || is.isLargeBinary(type)) return { kind: "binary" };
  if (is.isBinaryView(type) || is.isFixedSizeBinary(type)) return { kind: "binary" };
  if (is.isDecimal(type) && type.precision <= MAX_DECIMAL_PRECISION && type.scale >= 0) {
    return { kind: "decimal", precision: type.precision, scale: type.scale };
  }
  if (is.isDate(type)) return { kind: "date" };
  if (is.isTime(type)) return { kind: "time", precision: 3 * type.unit };
  if (is.isTimestamp(type)) return { kind: type.timezone ? "timestamp" : "timestamp_ntz" };
  if (is.isDuration(type)) return { kind: "day_time_interval", from: "day", to: "second" };
  if (is.isInterval(type)) {
    return type.unit === arrow.IntervalUnit.YEAR_MONTH
      ? { kind: "year_month_interval", from: "year", to: "month" }
      : { kind: "calendar_interval" };
  }
  if (is.isList(type) || is.isLargeList(type) || is.isFixedSizeList(type)) {
    return { kind: "array", element: sparkType(children[0]), containsNull: true };
  }
  if (is.isMap(type)) {
    const [key, value] = (children[0].type.children as typeof children).map(sparkType);
    return { kind: "map", key, value, valueContainsNull: true };
  }
  if (!is.isStruct(type)) throw unsupportedType(`Arrow ${arrow.Type[type.typeId]}`, name);
  if (isVariantStruct(type)) return { kind: "variant" };
  const fields = children.map((child) => ({
    name: child.name,
    type: sparkType(child),
    nullable: true,
  }));
  return { kind: "struct", fields };
}
