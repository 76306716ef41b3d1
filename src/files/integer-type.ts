import type { DataType } from "../types/data-type.js";

/** Spark has no unsigned types, and reads each as the next wider one. */
export function integerType(bits: number, isSigned: boolean): DataType {
  const needed = isSigned ? bits : bits + 1;
  if (needed <= 8) return { kind: "tinyint" };
  if (needed <= 16) return { kind: "smallint" };
  if (needed <= 32) return { kind: "int" };
  return needed <= 64 ? { kind: "bigint" } : { kind: "decimal", precision: 20, scale: 0 };
}
