import { Type, type Data, type FixedSizeList } from "apache-arrow";
import type { DataType } from "../../types/data-type.js";
import { getBit } from "../bits.js";
import { bufferOf } from "../bytes.js";
import { decodeVariant } from "../read/variants.js";
import { distinctNames } from "../specialise.js";
import { Misfit } from "../value-mismatch.js";
import { isVariantStruct } from "./arrow-field.js";
import { leafReader } from "./arrow-leaves.js";
import { childNamed, offsetsOfData, spannedChild, validityOf } from "./data-parts.js";

type Reader = (row: number) => unknown;

/** What is wanted of a part that the declared type has no place for: its writer will refuse it. */
const ANYTHING: DataType = { kind: "variant" };

/**
 * Exact JavaScript values from Arrow data of any type, for the writer of `wanted` to judge.
 * apache-arrow's own getters lose digits of decimals and timestamps.
 */
export function arrowValues(wanted: DataType, data: Data): unknown[] {
  const values = new Array<unknown>(data.length).fill(null);
  if (data.typeId === Type.Null || data.length === 0) return values;
  const { validity, nullCount } = validityOf(data);
  const read = readerOf(wanted, data);
  for (let row = 0; row < values.length; row++) {
    if (nullCount === 0 || getBit(validity, row)) values[row] = read(row);
  }
  return values;
}

function readerOf(wanted: DataType, data: Data): Reader {
  switch (data.typeId) {
    case Type.Dictionary:
      return dictionaryReader(wanted, data);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
      return listReader(wanted.kind === "array" ? wanted.element : ANYTHING, data);
    case Type.Map:
      return mapReader(wanted, data);
    case Type.Struct:
      return isVariantStruct(data.type) ? variantReader(data) : structReader(wanted, data);
    default:
      return leafReader(wanted, data);
  }
}

function dictionaryReader(wanted: DataType, data: Data): Reader {
  const entries = (data.dictionary?.data ?? []).flatMap((chunk: Data) =>
    arrowValues(wanted, chunk),
  );
  const indices = data.values as ArrayLike<number | bigint>;
  return (row) => {
    const entry = entries[Number(indices[row])];
    if (entry !== undefined) return entry;
    return new Misfit(indices[row], `It is an index into a dictionary of ${entries.length}.`);
  };
}

function listReader(element: DataType, data: Data): Reader {
  if (data.typeId === Type.FixedSizeList) {
    const { listSize } = data.type as FixedSizeList;
    const elements = arrowValues(element, data.children[0]);
    return (row) => elements.slice(row * listSize, (row + 1) * listSize);
  }
  const offsets = offsetsOfData(data);
  const elements = arrowValues(element, spannedChild(data, offsets));
  return (row) => elements.slice(offsets[row] - offsets[0], offsets[row + 1] - offsets[0]);
}

function mapReader(wanted: DataType, data: Data): Reader {
  const offsets = offsetsOfData(data);
  const [keyData, valueData] = spannedChild(data, offsets).children;
  const keys = arrowValues(wanted.kind === "map" ? wanted.key : ANYTHING, keyData);
  const values = arrowValues(wanted.kind === "map" ? wanted.value : ANYTHING, valueData);
  return (row) => {
    const map = new Map<unknown, unknown>();
    for (let entry = offsets[row] - offsets[0]; entry < offsets[row + 1] - offsets[0]; entry++) {
      if (map.has(keys[entry])) return new Misfit(keys[entry], "It is a key twice in one map.");
      map.set(keys[entry], values[entry]);
    }
    return map;
  };
}

function structReader(wanted: DataType, data: Data): Reader {
  const declared = wanted.kind === "struct" ? wanted.fields : [];
  const names = distinctNames(data.type.children);
  const columns = names.map((name, index) => {
    const type = declared.find((field) => field.name === name)?.type ?? ANYTHING;
    return arrowValues(type, data.children[index]);
  });
  return (row) => Object.fromEntries(names.map((name, index) => [name, columns[index][row]]));
}

function variantReader(data: Data): Reader {
  const [values, metadata] = ["value", "metadata"].map(
    (name) => arrowValues({ kind: "binary" }, childNamed(data, name) as Data) as Uint8Array[],
  );
  return (row) => decodeVariant(bufferOf(values[row]), bufferOf(metadata[row]));
}
