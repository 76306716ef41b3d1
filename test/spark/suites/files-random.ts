// Spark writes random values of random types as a partitioned folder, in each format. `run`'s
// readers must give what Spark reads back.
import { join } from "node:path";
import fc from "fast-check";
import { formatType } from "../../../src/types/format-ddl.js";
import { Timestamp } from "../../../src/types/timestamp.js";
import { arbitraryValue } from "../../columns/arbitrary-value.js";
import { TIME_TYPE, withSettings } from "../../columns/spark-support.js";
import { readBySpark, readByUs } from "../../files/spark-rows.js";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast } from "../../support/spark.js";
import { arbitraryType, COMMON_PRIMITIVES } from "../../types/arbitrary-type.js";

const seed = Number(process.env.SEED ?? 1);
const TYPES = 25;
const ROWS = 40;
const KEYS = [null, "a/b=c:d%41", "two words", "007"];
const SETTINGS = {
  ...TIME_TYPE,
  "spark.sql.codegen.wholeStage": "false",
  // Spark 3.5 writes no old dates until these are set.
  "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
  "spark.sql.parquet.int96RebaseModeInWrite": "CORRECTED",
};

const primitives = [...COMMON_PRIMITIVES, ...(isAtLeast("4.3") ? ["time"] : [])];
const flat = primitives.filter((name) => name !== "binary");
/** Spark reads no other key back from JSON. */
const hasTextKeys = (type) => !/map<(?!string)/.test(formatType(type));
/** Spark cannot read such a field back from ORC. */
const hasNoBacktick = (type) => !JSON.stringify(type).includes("`");

const FORMATS = {
  parquet: { types: arbitraryType([...primitives, ...(isAtLeast("4.0") ? ["variant"] : [])]) },
  orc: { types: arbitraryType(primitives).filter(hasNoBacktick) },
  json: { types: arbitraryType(primitives).filter(hasTextKeys), needsSchema: true },
  csv: { types: arbitraryType(flat, 0), needsSchema: true, options: { multiLine: true } },
  text: { types: arbitraryType(["string"], 0), count: 1 },
};

/**
 * Moves timestamps into the years from 1906 to 2033. Before 1900, ORC from a JVM in a region's time
 * zone is refused, and spark-folders.zip has the older ones. ORC itself garbles the last second of
 * 1969.
 */
function modern(value) {
  if (value instanceof Date) {
    const micros = value.epochMicros % 2_000_000_000_000_000n;
    return Timestamp.fromEpochMicros(micros < 0n ? micros - 1_000_000n : micros);
  }
  if (value instanceof Map) return new Map([...value].map(modern));
  if (Array.isArray(value)) return value.map(modern);
  if (value?.constructor === Uint8Array || typeof value !== "object" || value === null)
    return value;
  return Object.fromEntries(Object.entries(value).map(modern));
}

export default async (t, spark) => {
  const root = scratchFolder();
  for (const [format, { types, count = TYPES, needsSchema, options = {} }] of Object.entries(
    FORMATS,
  )) {
    const chosen = fc.sample(types, { seed, numRuns: count });
    const columns = chosen.map((type, at) =>
      fc.sample(arbitraryValue(type), { seed: seed + at, numRuns: ROWS }),
    );
    const rows = Array.from({ length: ROWS }, (_, row) => ({
      ...Object.fromEntries(columns.map((values, at) => [`c${at}`, values[row]])),
      key: KEYS[row % KEYS.length],
    }));
    const ddl = [...chosen.map((type, at) => `c${at} ${formatType(type)}`), "key string"].join();
    const path = join(root, format);
    const expected = await withSettings(spark, SETTINGS, async () => {
      const frame = spark.createDataFrame(format === "orc" ? modern(rows) : rows, ddl);
      await frame.write.format(format).partitionBy("key").save(path);
      const reader = spark.read.format(format).options(options);
      return readBySpark((needsSchema ? reader.schema(ddl) : reader).load(path));
    });
    const schema = needsSchema ? expected.types : undefined;
    t.ok(expected.rows.length >= ROWS, `Spark reads its ${format} back`);
    t.strictSame(await readByUs(path, { schema }), expected, `and so do we, with the seed ${seed}`);
  }
};
