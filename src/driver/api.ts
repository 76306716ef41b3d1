// The values that index.ts shares between copies of this package.
export { functions } from "./built-ins/functions.js";
export { SparkError } from "./gateway/spark-error.js";
export { SparkSession } from "./session.js";
export { applyToColumns } from "./sql/apply-function.js";
export { col, expr, lit } from "./sql/column.js";
export { Window } from "./sql/window.js";
