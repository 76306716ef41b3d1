// How a statefulUdf's state lies in a checkpoint, as protocol-docs/state.md describes. Users keep
// checkpoints, so nothing here may change for a format that has been released.
import { createHash } from "node:crypto";
import { SparkNodeError } from "../errors.js";
import type { DataType, StructField, StructType } from "../types/data-type.js";
import { formatType } from "../types/format-ddl.js";

export const STATE_FORMAT = 1;

const LABEL = "statefulUdf state ";
/** Spark sends the schema with every key. */
const MAX_LABEL_LENGTH = 200;
const LABELS = new RegExp(`${LABEL}(.*?),StructType\\(StructField\\(_0,Decimal`, "gs");
/** Spark stores it after our fields, for a function with a timeout. */
const TIMEOUT_FIELD = "StructField(timeoutTimestamp,LongType";

/** The format, and four bytes that stand for the type. Each stored value starts with them. */
export function stateHeader(type: DataType): Buffer {
  return Buffer.concat([Buffer.of(STATE_FORMAT), digestOf(type).subarray(0, 4)]);
}

/**
 * The schema that Spark stores: our bytes, and a field that is always null, whose type spells a
 * digest of the declared one. Spark compares types and ignores names. So it refuses a changed type
 * before any key is stored with it, and a checkpoint never holds a mixture.
 */
export function storedSchema(type: DataType): StructType {
  const digits = [...digestOf(type).subarray(0, 4)].map((byte, at) =>
    field(`_${at}`, { kind: "decimal", precision: 16 + (byte >> 4), scale: byte & 15 }),
  );
  const ddl = [...canonical(type)];
  const name =
    ddl.slice(0, MAX_LABEL_LENGTH).join("") + (ddl.length > MAX_LABEL_LENGTH ? "..." : "");
  return {
    kind: "struct",
    fields: [
      field("value", { kind: "binary" }),
      field(LABEL + name, { kind: "struct", fields: digits }),
    ],
  };
}

/** Our error for Spark's refusal of a changed `storedSchema`, if that is what `message` is. */
export function readChangedType(message: string): SparkNodeError | undefined {
  const [first, second] = message.matchAll(LABELS);
  const existingAt = message.search(/existing value.schema/i);
  if (!second || existingAt < 0) return undefined;
  const isStoredFirst = existingAt < first.index;
  const [stored, declared] = isStoredFirst ? [first, second] : [second, first];
  if (stored[1] !== declared[1]) return stateTypeChanged(declared[1], stored[1]);
  const [firstHas, secondHas] = [
    message.slice(first.index, second.index),
    message.slice(second.index),
  ].map((schema) => schema.includes(TIMEOUT_FIELD));
  return firstHas === secondHas ? undefined : timeoutChanged(isStoredFirst ? firstHas : secondHas);
}

function timeoutChanged(hadTimeout: boolean): SparkNodeError {
  return new SparkNodeError(
    "ERR_STATE_TYPE_CHANGED",
    `The statefulUdf has ${hadTimeout ? "no" : "the"} option timeout, and the checkpoint was written ` +
      `${hadTimeout ? "with" : "without"} it. ${hadTimeout ? "Give" : "Remove"} the option again, ` +
      "or give the query a new checkpointLocation, where it starts afresh.",
  );
}

export function stateTypeChanged(declared: string, stored?: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_STATE_TYPE_CHANGED",
    `The statefulUdf declares its state as "${declared}", and the checkpoint holds ` +
      `${stored === undefined ? "another type" : `"${stored}"`}. Declare the earlier type again, ` +
      "or give the query a new checkpointLocation, where it starts afresh.",
  );
}

function field(name: string, type: DataType): StructField {
  return { name, type, nullable: true };
}

function digestOf(type: DataType): Buffer {
  return createHash("sha256").update(canonical(type)).digest();
}

/** The same for any spelling of a type. */
function canonical(type: DataType): string {
  const json = JSON.stringify(type, (key, value: unknown) =>
    key === "comment" ? undefined : value,
  );
  return formatType(JSON.parse(json) as DataType);
}
