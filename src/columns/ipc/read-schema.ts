import { protocolError } from "../../protocol/limits.js";
import {
  MAX_TIME_PRECISION,
  MAX_TYPE_DEPTH,
  type DataType,
  type StructField,
} from "../../types/data-type.js";
import { ANY_SRID, spatialType } from "../../types/special-structs.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { SRID_KEY, TIME_PRECISION_KEY, VARIANT_KEY } from "./field-metadata.js";
import { Flatbuffer } from "./flatbuffer.js";
import { ARROW_TYPE_NAMES, readLeafType, type ArrowTypeName } from "./read-leaf-type.js";

/** A field of an Arrow schema, with what it takes to find its buffers in a batch. */
export interface SchemaNode {
  readonly field: StructField;
  readonly large: boolean;
  readonly children: readonly SchemaNode[];
  readonly metadata: ReadonlyMap<string, string>;
}

// Slots of the tables in Arrow's Schema.fbs.
const Schema = { endianness: 0, fields: 1 };
const Field = { name: 0, nullable: 1, tag: 2, type: 3, dictionary: 4, children: 5, metadata: 6 };
const KeyValue = { key: 0, value: 1 };

const VARIANT_CHILDREN = "value binary,metadata binary";

const SPATIAL_CHILDREN = "srid int,wkb binary";
const SPATIAL_KINDS = ["geometry", "geography"] as const;

/** Spark sends a nanosecond timestamp as a struct, and marks a child with this key. */
const NANOSECONDS_KEY = "SPARK::timestampNanos::struct";

/** Reads the metadata of a schema message. */
export function readSchema(metadata: Uint8Array): SchemaNode[] {
  return new SchemaReader(new Flatbuffer(metadata)).read();
}

class SchemaReader {
  /** Tables may share their parts, so a small message could describe an endless schema. */
  #allowance: number;

  constructor(private readonly flatbuffer: Flatbuffer) {
    this.#allowance = 16 * flatbuffer.bytes.length;
  }

  read(): SchemaNode[] {
    const schema = this.flatbuffer.messageHeader();
    if (this.flatbuffer.scalar(schema, Schema.endianness, 2) !== 0) {
      throw protocolError("its Arrow data is big-endian");
    }
    return this.#tables(schema, Schema.fields).map((table) => this.#node(table, 0));
  }

  #node(table: number, depth: number): SchemaNode {
    // A map takes two levels in Arrow, and Spark may wrap a row in a struct.
    if (depth > 2 * MAX_TYPE_DEPTH + 2) {
      throw protocolError(`its schema nests types more than ${MAX_TYPE_DEPTH} deep`);
    }
    const { flatbuffer } = this;
    const name = this.#string(table, Field.name);
    const tag = flatbuffer.scalar(table, Field.tag, 1);
    const arrowType = ARROW_TYPE_NAMES.at(tag);
    if (arrowType === undefined) throw unsupportedType(`Arrow type number ${tag}`, name);
    if (flatbuffer.field(table, Field.dictionary)) throw unsupportedType("Arrow Dictionary", name);

    const metadata = new Map(
      this.#tables(table, Field.metadata).map((pair) => [
        this.#string(pair, KeyValue.key),
        this.#string(pair, KeyValue.value),
      ]),
    );
    const children = this.#tables(table, Field.children).map((at) => this.#node(at, depth + 1));
    const type =
      children.length > 0 || arrowType === "Struct"
        ? nestedType(arrowType, children)
        : readLeafType(flatbuffer, arrowType, flatbuffer.reference(table, Field.type));
    if (typeof type === "string") throw unsupportedType(type, name);

    const nullable = flatbuffer.scalar(table, Field.nullable, 1) !== 0;
    const large = arrowType === "LargeUtf8" || arrowType === "LargeBinary";
    const field = { name, type: withTimePrecision(type, metadata), nullable };
    return { field, large, children, metadata };
  }

  #tables(table: number, slot: number): number[] {
    const tables = this.flatbuffer.tables(table, slot);
    this.#spend(64 * tables.length);
    return tables;
  }

  #string(table: number, slot: number): string {
    const text = this.flatbuffer.string(table, slot);
    this.#spend(text.length);
    return text;
  }

  #spend(amount: number): void {
    this.#allowance -= amount;
    if (this.#allowance < 0) throw protocolError("its schema describes more than it holds");
  }
}

/** The Spark type of an Arrow type with children, or else a name to refuse it by. */
function nestedType(arrowType: ArrowTypeName, children: SchemaNode[]): DataType | string {
  if (arrowType === "Struct") return structType(children);
  if (arrowType !== "List" && arrowType !== "Map") return `Arrow ${arrowType}`;
  const { type, nullable } = children[0].field;
  if (children.length === 1) {
    if (arrowType === "List") return { kind: "array", element: type, containsNull: nullable };
    if (type.kind === "struct" && type.fields.length === 2) {
      const [key, value] = type.fields;
      return { kind: "map", key: key.type, value: value.type, valueContainsNull: value.nullable };
    }
  }
  throw protocolError(`an Arrow ${arrowType} in its schema has the wrong children`);
}

function structType(children: SchemaNode[]): DataType | string {
  const isMarked = (key: string): boolean => children.some(({ metadata }) => metadata.has(key));
  if (isMarked(NANOSECONDS_KEY)) return "nanosecond timestamp";
  const fields = children.map(({ field }) => field);
  const spatial = SPATIAL_KINDS.find(isMarked);
  if (!spatial && !isMarked(VARIANT_KEY)) return { kind: "struct", fields };
  const found = fields.map(({ name, type }) => `${name} ${type.kind}`).join();
  if (found !== (spatial ? SPATIAL_CHILDREN : VARIANT_CHILDREN)) {
    throw protocolError(`a ${spatial ?? "variant"} in its schema has the wrong children`);
  }
  if (!spatial) return { kind: "variant" };
  return spatialType(spatial, Number(children[1].metadata.get(SRID_KEY) ?? ANY_SRID));
}

function withTimePrecision(type: DataType, metadata: ReadonlyMap<string, string>): DataType {
  const precision = Number(metadata.get(TIME_PRECISION_KEY));
  const isGiven = Number.isInteger(precision) && precision >= 0 && precision <= MAX_TIME_PRECISION;
  return type.kind === "time" && isGiven ? { kind: "time", precision } : type;
}
