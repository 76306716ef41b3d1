import type { ArraySyntax, FieldSyntax, MapSyntax, Parse, StructSyntax } from "./ddl-syntax.js";
import type { Timestamp } from "./timestamp.js";

/** The value that arrives for a DDL type. */
export type ValueOf<Ddl extends string> = Arriving<Parse<Ddl>> | null;

/** The row that arrives for a DDL schema. */
export type RowOf<Schema extends string> =
  Parse<Schema> extends StructSyntax ? Arriving<Parse<Schema>> : Record<string, unknown>;

/** What a function may return for a DDL type. */
export type AcceptedValue<Ddl extends string> = Accepted<Parse<Ddl>> | null | undefined;

/** What may be given as a row of a DDL schema. */
export type AcceptedRow<Schema extends string> =
  Parse<Schema> extends StructSyntax ? Accepted<Parse<Schema>> : object;

export interface CalendarInterval {
  months: number;
  days: number;
  microseconds: bigint;
}

/** MLlib's vector, as it arrives. */
export type MlVector =
  | { type: 0; size: number; indices: number[]; values: number[] }
  | { type: 1; size: null; indices: null; values: number[] };

/** A geometry or geography: its reference system, and its shape in well-known binary. */
export interface SpatialValue {
  srid: number;
  wkb: Uint8Array;
}

type Numbers = readonly number[] | NumberArray;

// `type` is any number, as the compiler widens it in an object that is returned.
type AcceptedVector =
  Numbers | { type: number; size?: number | null; indices?: Numbers | null; values: Numbers };

/** A decimal.js, big.js or bignumber.js value. */
export interface DecimalLike {
  toExponential(): string;
}

type SmallInteger = "tinyint" | "byte" | "smallint" | "short" | "int" | "integer";
type NumberArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** Each row: the names of a type, what arrives, and what else is accepted back. */
type Primitive =
  | ["void", null, never]
  | ["boolean", boolean, never]
  | ["string" | "char" | "character" | "varchar", string, never]
  | [SmallInteger | "year_month_interval", number, bigint]
  | ["bigint" | "long" | "day_time_interval", bigint, number]
  | ["float" | "real" | "double", number, never]
  | ["decimal" | "dec" | "numeric", string, number | bigint | DecimalLike]
  | ["binary", Uint8Array, never]
  | ["timestamp" | "timestamp_ltz", Timestamp, Date]
  | ["date", string, Date]
  | ["timestamp_ntz" | "time", string, never]
  | ["vector", MlVector, AcceptedVector]
  | ["geometry" | "geography", SpatialValue, never]
  | ["interval", CalendarInterval, Record<keyof CalendarInterval, number | bigint>];

type RowFor<Name, Row = Primitive> = Row extends Primitive
  ? Name extends Row[0]
    ? Row
    : never
  : never;

type Arriving<Syntax> =
  Syntax extends ArraySyntax<infer Element>
    ? (Arriving<Element> | null)[]
    : Syntax extends MapSyntax<infer Key, infer Value>
      ? Map<Arriving<Key>, Arriving<Value> | null>
      : Syntax extends StructSyntax<infer Fields extends FieldSyntax>
        ? {
            [Field in Fields as Field["name"]]:
              Arriving<Field["type"]> | (Field["nullable"] extends true ? null : never);
          }
        : Syntax extends Primitive[0]
          ? RowFor<Syntax>[1]
          : unknown;

type Accepted<Syntax> =
  Syntax extends ArraySyntax<infer Element>
    ? readonly OrNull<Element>[] | TypedArrayOf<Accepted<Element>>
    : Syntax extends MapSyntax<infer Key, infer Value>
      ? | ReadonlyMap<Accepted<Key>, OrNull<Value>>
        | (Key extends "string" | "char" | "character" | "varchar"
            ? Readonly<Record<string, OrNull<Value>>>
            : never)
      : Syntax extends StructSyntax<infer Fields extends FieldSyntax>
        ? AcceptedStruct<Fields>
        : Syntax extends Primitive[0]
          ? RowFor<Syntax>[1 | 2]
          : unknown;

type OrNull<Syntax> = Accepted<Syntax> | null | undefined;

type TypedArrayOf<Element> =
  | (number extends Element ? NumberArray : never)
  | (bigint extends Element ? BigInt64Array | BigUint64Array : never);

// The compiler refuses what shares no property with a type of optional ones, but not if that type
// is part of an intersection.
type AcceptedStruct<Fields extends FieldSyntax> = false extends Fields["nullable"]
  ? OptionalFields<Fields> & RequiredFields<Fields>
  : OptionalFields<Fields>;

type OptionalFields<Fields extends FieldSyntax> = {
  readonly [Field in Extract<Fields, { nullable: true }> as Field["name"]]?: OrNull<Field["type"]>;
};

type RequiredFields<Fields extends FieldSyntax> = {
  readonly [Field in Extract<Fields, { nullable: false }> as Field["name"]]: Accepted<
    Field["type"]
  >;
};
