// Parquet's variant encoding, which Spark uses. A value's first byte has its basic type in the low
// two bits and a header in the rest. The metadata is a dictionary of the objects' keys.

export const VARIANT_VERSION = 1;

export const Basic = { primitive: 0, shortString: 1, object: 2, array: 3 } as const;

/** The header of a primitive. */
export const Primitive = {
  null: 0,
  true: 1,
  false: 2,
  int8: 3,
  int16: 4,
  int32: 5,
  int64: 6,
  double: 7,
  decimal4: 8,
  decimal8: 9,
  decimal16: 10,
  date: 11,
  timestamp: 12,
  timestampNtz: 13,
  float: 14,
  binary: 15,
  string: 16,
  uuid: 20,
} as const;

/** The header of a short string is its length. */
export const MAX_SHORT_STRING_BYTES = 63;

/** The same as Spark's JSON parser allows. */
export const MAX_VARIANT_DEPTH = 1000;
