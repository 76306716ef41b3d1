// The part of the public interface that exists only on a job's driver.
import { setApplier } from "../functions/definition.js";
import * as ownApi from "./api.js";
import type { Column } from "./sql/column.js";

export type { Column } from "./sql/column.js";
export type { DataFrame, Row } from "./sql/data-frame.js";
export type { GroupedData } from "./sql/grouped-data.js";
export type { StreamingQuery } from "./sql/streaming-query.js";
export type { WindowSpec } from "./sql/window.js";

// When a job mixes ES modules and CommonJS, tsx loads these files once for each. Both copies hand
// out the first one's driver, so that they share one session and know each other's columns.
const registry = globalThis as Record<symbol, typeof ownApi | undefined>;
const api = (registry[Symbol.for(import.meta.url)] ??= ownApi);

export const col: typeof ownApi.col = api.col;
export const expr: typeof ownApi.expr = api.expr;
export const functions: typeof ownApi.functions = api.functions;
export const lit: typeof ownApi.lit = api.lit;
export const SparkError: typeof ownApi.SparkError = api.SparkError;
export const SparkSession: typeof ownApi.SparkSession = api.SparkSession;
export const Window: typeof ownApi.Window = api.Window;
export type SparkError = ownApi.SparkError;
export type SparkSession = ownApi.SparkSession;

declare module "../functions/definition.js" {
  interface DriverTypes {
    column: Column;
  }
}

setApplier(api.applyToColumns);
