import { isAtLeast } from "../support/spark.js";

/** Spark 4.1 and later have the time type behind this setting. */
export const TIME_TYPE = isAtLeast("4.1") ? { "spark.sql.timeType.enabled": "true" } : {};

/** Gives a function that puts back what was there. A key that had its default is unset again. */
export function applySettings(spark, settings) {
  const before = Object.keys(settings).map((key) => [key, spark.conf.get(key, undefined)]);
  for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
  return () => {
    for (const [key, value] of before) {
      if (value === undefined) spark.conf.unset(key);
      else spark.conf.set(key, value);
    }
  };
}

export async function withSettings(spark, settings, action) {
  const restore = applySettings(spark, settings);
  try {
    return await action();
  } finally {
    restore();
  }
}

/** SQL by which Spark judges two values equal. Its `<=>` takes no maps, and takes -0 for 0. */
export function sparkEquals(ddl, left, right) {
  const sameText = `cast(${left} as string) <=> cast(${right} as string)`;
  if (ddl === "variant")
    return `${sameText} and schema_of_variant(${left}) <=> schema_of_variant(${right})`;
  return /map<|variant|interval(?! )|interval not/.test(ddl)
    ? sameText
    : `${sameText} and ${left} <=> ${right}`;
}
