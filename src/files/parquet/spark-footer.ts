import type { FileMetaData } from "hyparquet";
import type { Misfit } from "../../columns/value-mismatch.js";
import type { DataType, StructType } from "../../types/data-type.js";
import { fromSparkJson } from "../../types/spark-json.js";
import { rebaseDay, timestampRebaser } from "../rebase.js";

/** From what is stored to the proleptic Gregorian calendar. */
export interface Rebase {
  readonly day: (day: number) => number;
  readonly timestamp: (nanos: bigint) => bigint | Misfit;
  readonly int96: (nanos: bigint) => bigint | Misfit;
}

/** What Spark adds to a file's footer. */
export interface SparkFooter {
  readonly rebase: Rebase;
  /**
   * Parquet's own types cannot tell an interval from an integer, or an old variant from a struct.
   */
  typeOf(column: string): DataType | undefined;
}

export function sparkFooter({ key_value_metadata: pairs = [] }: FileMetaData): SparkFooter {
  const entries = new Map(pairs.map(({ key, value }) => [key, value ?? ""]));
  const entry = (key: string): string | undefined => entries.get(`org.apache.spark.${key}`);
  const version = entry("version");
  const isLegacy = (key: string, until: string): boolean =>
    version !== undefined && (version < until || entry(key) !== undefined);
  const zone = (): string => entry("timeZone") ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const unchanged = <Value>(value: Value): Value => value;
  const hasLegacyDates = isLegacy("legacyDateTime", "3.0.0");
  return {
    rebase: {
      day: hasLegacyDates ? rebaseDay : unchanged,
      timestamp: hasLegacyDates ? timestampRebaser(zone()) : unchanged,
      int96: isLegacy("legacyINT96", "3.1.0") ? timestampRebaser(zone()) : unchanged,
    },
    typeOf: typesIn(entry("sql.parquet.row.metadata") ?? ""),
  };
}

/** Where Spark's schema is missing, or has a type that is not known here, Parquet's own decide. */
function typesIn(schema: string): SparkFooter["typeOf"] {
  let fields: { name: string }[] | undefined;
  return (column) => {
    try {
      fields ??= (JSON.parse(schema) as { fields: { name: string }[] }).fields;
      const own = { type: "struct", fields: fields.filter(({ name }) => name === column) };
      return (fromSparkJson(JSON.stringify(own)) as StructType).fields.at(0)?.type;
    } catch {
      return undefined;
    }
  };
}
