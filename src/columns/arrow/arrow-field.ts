import * as arrow from "apache-arrow";
import { DEFAULT_TIME_PRECISION, type DataType, type StructField } from "../../types/data-type.js";
import type { ArrowOptions } from "../batch.js";
import { SRID_KEY, TIME_PRECISION_KEY, VARIANT_KEY } from "../ipc/field-metadata.js";
import { childFields } from "../layout.js";

/** The Arrow field that Spark reads as `wireType` of the field's type. */
export function toArrowField(
  { name, type, nullable }: StructField,
  options: ArrowOptions,
): arrow.Field {
  const field = new arrow.Field(name, toArrowType(type, options), nullable);
  if (type.kind === "time" && type.precision > DEFAULT_TIME_PRECISION) {
    field.metadata.set(TIME_PRECISION_KEY, String(type.precision));
  }
  return field;
}

export function toArrowType(type: DataType, options: ArrowOptions): arrow.DataType {
  const children = childFields(type).map((child) => toArrowField(child, options));
  switch (type.kind) {
    case "void":
      return new arrow.Null();
    case "boolean":
      return new arrow.Bool();
    case "tinyint":
      return new arrow.Int8();
    case "smallint":
      return new arrow.Int16();
    case "int":
      return new arrow.Int32();
    case "bigint":
      return new arrow.Int64();
    case "float":
      return new arrow.Float32();
    case "double":
      return new arrow.Float64();
    case "decimal":
      return new arrow.Decimal(type.scale, type.precision);
    case "string":
    case "char":
    case "varchar":
      return options.largeVarTypes ? new arrow.LargeUtf8() : new arrow.Utf8();
    case "binary":
      return options.largeVarTypes ? new arrow.LargeBinary() : new arrow.Binary();
    case "date":
      return new arrow.DateDay();
    case "timestamp":
      return new arrow.TimestampMicrosecond(options.timeZone);
    case "timestamp_ntz":
      return new arrow.TimestampMicrosecond();
    case "time":
      return new arrow.TimeNanosecond();
    case "year_month_interval":
      return new arrow.IntervalYearMonth();
    case "day_time_interval":
      return new arrow.DurationMicrosecond();
    case "calendar_interval":
      return new arrow.IntervalMonthDayNano();
    case "array":
      return new arrow.List(children[0]);
    case "map":
      return new arrow.Map_(children[0] as arrow.Map_["children"][0]);
    case "struct":
      if (type.special && type.special.name !== "vector") {
        children[1].metadata.set(type.special.name, "true").set(SRID_KEY, `${type.special.srid}`);
      }
      return new arrow.Struct(children);
    case "variant":
      children[1].metadata.set(VARIANT_KEY, "true");
      return new arrow.Struct(children);
  }
}

/** Whether this is the struct of encoded bytes that a variant arrives as. */
export function isVariantStruct(type: arrow.DataType): boolean {
  if (!arrow.DataType.isStruct(type)) return false;
  return type.children.some(({ metadata }) => metadata.has(VARIANT_KEY));
}
