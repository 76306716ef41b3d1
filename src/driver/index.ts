// The part of the public interface that exists only on a job's driver.
import { setApplier } from "../functions/definition.js";
import { applyToColumns } from "./sql/apply-function.js";
import type { Column } from "./sql/column.js";

export { functions } from "./built-ins/functions.js";
export { SparkError } from "./gateway/spark-error.js";
export { SparkSession } from "./session.js";
export { col, expr, lit, type Column } from "./sql/column.js";
export type { DataFrame, Row } from "./sql/data-frame.js";
export type { GroupedData } from "./sql/grouped-data.js";
export type { StreamingQuery } from "./sql/streaming-query.js";
export { Window, type WindowSpec } from "./sql/window.js";

declare module "../functions/definition.js" {
  interface DriverTypes {
    column: Column;
  }
}

setApplier(applyToColumns);
