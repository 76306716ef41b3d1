import type { DataType, StructType } from "./data-type.js";

const TEXT: DataType = { kind: "string" };

export const ERROR_TYPE: StructType = {
  kind: "struct",
  fields: ["code", "message"].map((name) => ({ name, type: TEXT, nullable: true })),
};

/** The column of a function whose `onError` is "capture". */
export function capturedType(value: DataType): StructType {
  return {
    kind: "struct",
    fields: [
      { name: "value", type: value, nullable: true },
      { name: "error", type: ERROR_TYPE, nullable: true },
    ],
  };
}
