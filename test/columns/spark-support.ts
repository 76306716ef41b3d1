import { isAtLeast } from "../support/spark.js";

/** Spark 4.1 and later have the time type behind this setting. */
export const TIME_TYPE = isAtLeast("4.1") ? { "spark.sql.timeType.enabled": "true" } : {};

/** Runs `action` under the settings, and puts back what was there. */
export async function withSettings(spark, settings, action) {
  const before = Object.keys(settings).map((key) => [key, spark.conf.get(key)]);
  for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
  try {
    return await action();
  } finally {
    for (const [key, value] of before) spark.conf.set(key, value);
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
