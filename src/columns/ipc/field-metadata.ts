// Keys in an Arrow field's metadata by which Spark says what Arrow's types cannot.

/** On the `metadata` child of the struct that holds a variant. */
export const VARIANT_KEY = "variant";

/** On the `wkb` child of a spatial type's struct, beside a key that is the type's name. */
export const SRID_KEY = "srid";

/** Sent and read from Spark 4.3. */
export const TIME_PRECISION_KEY = "SPARK::time::precision";
