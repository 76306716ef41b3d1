import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import type { Driver } from "../jvm/driver.js";
import { Column } from "../sql/column.js";

// A nested lambda must not hide the variables of the one around it.
let variableCount = 0;

/** Calls `body` once, on the driver, to build the expression that Spark runs for each element. */
export function lambdaColumn(
  driver: Driver,
  body: (...variables: Column[]) => Column,
  arity: number,
): JavaObject {
  const variables = Array.from({ length: arity }, () =>
    driver.api.lambdaVariable(`x_${variableCount++}`),
  );
  const result = body(...variables.map((variable) => new Column(() => variable)));
  if (!(result instanceof Column)) {
    throw invalidArgument(
      "Spark needs a Column back from the function given to a built-in",
      result,
    );
  }
  return driver.api.lambda(Column.toJava(driver, result), variables);
}
