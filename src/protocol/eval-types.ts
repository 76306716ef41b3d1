/** Spark's `PythonEvalType` numbers: they say how a task's batches are shaped. */
export const EvalType = {
  Scalar: 200,
  Group: 201,
  Aggregate: 202,
  /** Spark turns `Aggregate` into this when the function is applied over a window. */
  Window: 203,
  /** The same bytes as `Scalar`. Spark does not fuse it with Python's usual UDFs. */
  ScalarIterator: 204,
  Cogroup: 206,
  Partition: 207,
  /** Groups with state. The function itself is declared to Spark as a `Group`. */
  Stateful: 208,
  Table: 301,
} as const;

export type EvalType = (typeof EvalType)[keyof typeof EvalType];

export function isEvalType(value: number): value is EvalType {
  return Object.values<number>(EvalType).includes(value);
}
