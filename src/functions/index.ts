// The part of the public interface that also exists on a worker.
export { SparkNodeError } from "../errors.js";
export { Timestamp } from "../types/timestamp.js";
export type { MlVector, SpatialValue } from "../types/ddl-types.js";
export type { Accumulator } from "./accumulator.js";
export type { Broadcast } from "./broadcast.js";
export { callSignal } from "./call-signal.js";
export {
  aggregateUdf,
  batchUdf,
  cogroupUdf,
  groupUdf,
  partitionUdf,
  statefulUdf,
  tableUdf,
  udf,
  vectorUdf,
} from "./constructors.js";
export type { Aggregator, ColumnFunction, SparkFunction } from "./constructors.js";
export { lazy } from "./lazy.js";
export type { State } from "./state.js";
export { sparkFile, taskContext, type TaskContext } from "./task-context.js";
