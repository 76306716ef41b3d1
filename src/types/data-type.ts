/** A Spark SQL type. A user-defined type is represented by its SQL type. */
export type DataType =
  | { readonly kind: SimpleKind }
  | TextType
  | DecimalType
  | TimeType
  | YearMonthIntervalType
  | DayTimeIntervalType
  | ArrayType
  | MapType
  | StructType;

export type SimpleKind =
  | "void"
  | "boolean"
  | "tinyint"
  | "smallint"
  | "int"
  | "bigint"
  | "float"
  | "double"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "calendar_interval"
  | "variant";

export type TextType =
  | { readonly kind: "string"; readonly collation?: string }
  | { readonly kind: "char" | "varchar"; readonly length: number; readonly collation?: string };

export interface DecimalType {
  readonly kind: "decimal";
  readonly precision: number;
  readonly scale: number;
}

export interface TimeType {
  readonly kind: "time";
  readonly precision: number;
}

export const YEAR_MONTH_UNITS = ["year", "month"] as const;
export const DAY_TIME_UNITS = ["day", "hour", "minute", "second"] as const;
export type YearMonth = (typeof YEAR_MONTH_UNITS)[number];
export type DayTime = (typeof DAY_TIME_UNITS)[number];

export interface YearMonthIntervalType {
  readonly kind: "year_month_interval";
  readonly from: YearMonth;
  readonly to: YearMonth;
}

export interface DayTimeIntervalType {
  readonly kind: "day_time_interval";
  readonly from: DayTime;
  readonly to: DayTime;
}

export interface ArrayType {
  readonly kind: "array";
  readonly element: DataType;
  readonly containsNull: boolean;
}

export interface MapType {
  readonly kind: "map";
  readonly key: DataType;
  readonly value: DataType;
  readonly valueContainsNull: boolean;
}

export interface StructType {
  readonly kind: "struct";
  readonly fields: readonly StructField[];
  /** Set if Spark has a type of its own for it: see special-structs.ts. */
  readonly special?:
    { readonly name: "vector" } | { readonly name: SpatialKind; readonly srid: number };
}

export type SpatialKind = "geometry" | "geography";

export interface StructField {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly comment?: string;
}

export const MAX_DECIMAL_PRECISION = 38;
export const DEFAULT_TIME_PRECISION = 6;
export const MAX_TIME_PRECISION = 9;

/** How deep arrays, maps and structs may nest, in DDL and in an Arrow schema. */
export const MAX_TYPE_DEPTH = 200;
