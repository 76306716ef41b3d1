import type { StructType } from "../../types/data-type.js";
import { ANY_SRID } from "../../types/special-structs.js";
import type { ColumnData } from "../batch.js";
import { ValueMismatch } from "../value-mismatch.js";
import { isList, isRecord } from "./shapes.js";
import { writeStructs } from "./structs.js";
import type { WriteContext } from "./write-context.js";

const [SPARSE, DENSE] = [0, 1];
/** A byte for the byte order, and four for the shape. */
const WKB_HEADER_BYTES = 5;

type Whole = number | bigint;

interface VectorParts {
  readonly type: Whole;
  readonly size?: Whole | null;
  readonly indices?: ArrayLike<Whole> | null;
  readonly values?: ArrayLike<number> | null;
}

interface SpatialParts {
  readonly srid: Whole;
  readonly wkb: Uint8Array;
}

export function writeVectors(
  type: StructType,
  vectors: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const structs = Array.from(vectors, (it) => (isList(it) ? { type: DENSE, values: it } : it));
  const remedy = "Give an array or typed array of numbers, or { type: 0, size, indices, values }.";
  return writeChecked(type, structs, context, remedy, vectorProblem);
}

export function writeSpatial(
  type: StructType,
  declaredSrid: number,
  values: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  return writeChecked(
    type,
    values,
    context,
    "Give { srid, wkb }.",
    ({ srid, wkb }: SpatialParts) => {
      if (declaredSrid !== ANY_SRID && Number(srid) !== declaredSrid) {
        return `Give it the SRID ${declaredSrid}, or declare ${type.special?.name}(any).`;
      }
      const isWkb = wkb.length >= WKB_HEADER_BYTES && wkb[0] <= 1;
      return isWkb ? undefined : "Give wkb the bytes of a shape in well-known binary.";
    },
  );
}

/** `problemOf` sees a struct only once its fields are known to fit their own types. */
function writeChecked<Parts>(
  type: StructType,
  structs: ArrayLike<unknown>,
  context: WriteContext,
  remedy: string,
  problemOf: (parts: Parts) => string | undefined,
): ColumnData {
  const check = (find: (value: unknown) => string | undefined): void => {
    for (let row = 0; row < structs.length; row++) {
      const problem = structs[row] == null ? undefined : find(structs[row]);
      if (problem !== undefined) throw new ValueMismatch(type, structs[row], row, problem);
    }
  };
  // A struct's own remedies speak of a declaration, which the user did not write.
  const names = type.fields.map(({ name }) => name);
  check((value) => {
    const hasItsFields =
      isRecord(value) &&
      Object.keys(value).every((key) => names.includes(key)) &&
      type.fields.every(({ name, nullable }) => nullable || value[name] != null);
    return hasItsFields ? nullInList(value) : remedy;
  });
  const column = writeStructs(type, structs, context);
  check((value) => problemOf(value as Parts));
  return column;
}

function nullInList(struct: Record<string, unknown>): string | undefined {
  for (const name in struct) {
    const list = struct[name];
    const at = Array.isArray(list) ? list.findIndex((item) => item == null) : -1;
    if (at >= 0) return `Give a number at ${name}[${at}], since it cannot hold null.`;
  }
  return undefined;
}

/** Spark would notice only when MLlib reads the vector, or not at all. */
function vectorProblem({ type, size, indices, values }: VectorParts): string | undefined {
  if (values == null) return "Give it values.";
  if (Number(type) === DENSE) {
    const isDense = indices == null && (size == null || Number(size) === values.length);
    return isDense
      ? undefined
      : "A dense vector, of type 1, has only values. A sparse one is type 0.";
  }
  if (Number(type) !== SPARSE) return "Give it the type 0, for sparse, or 1, for dense.";
  if (size == null || size < 0 || indices?.length !== values.length) {
    return "Give a sparse vector a size, and as many indices as values.";
  }
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] <= (at === 0 ? -1 : indices[at - 1]) || indices[at] >= size) {
      return "Give indices that rise, from 0 to one below the size.";
    }
  }
  return undefined;
}
