/** A Spark SQL type. A user-defined type is represented by its SQL type. */
export type DataType =
  | { readonly kind: SimpleKind }
  | { readonly kind: "char" | "varchar"; readonly length: number }
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
  | { readonly kind: "time"; readonly precision: number }
  | { readonly kind: "year_month_interval"; readonly from: YearMonth; readonly to: YearMonth }
  | { readonly kind: "day_time_interval"; readonly from: DayTime; readonly to: DayTime }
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
  | "string"
  | "binary"
  | "date"
  | "timestamp"
  | "timestamp_ntz"
  | "calendar_interval"
  | "variant";

export type YearMonth = "year" | "month";
export type DayTime = "day" | "hour" | "minute" | "second";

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
}

export interface StructField {
  readonly name: string;
  readonly type: DataType;
  readonly nullable: boolean;
  readonly comment?: string;
}
