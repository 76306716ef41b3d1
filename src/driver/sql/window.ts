import type { JavaValue } from "../gateway/codec.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { Deferred } from "../jvm/deferred.js";
import type { Driver } from "../jvm/driver.js";
import { Column, type ColumnOrName } from "./column.js";
import { wholeNumber } from "./whole-number.js";

/** An offset from the current row, or one of `Window`'s constants. */
type Bound = number | bigint;

/** The rows that a window function sees. It starts from `Window`. */
export class WindowSpec {
  readonly #java: Deferred;

  constructor(make: (driver: Driver) => JavaObject) {
    this.#java = new Deferred(make);
  }

  static toJava(driver: Driver, window: WindowSpec): JavaObject {
    if (window instanceof WindowSpec) return window.#java.in(driver);
    throw invalidArgument('over() takes a window such as Window.partitionBy("key")', window);
  }

  partitionBy(...columns: ColumnOrName[]): WindowSpec {
    return this.#derive("partitionBy", (driver) => [Column.toJavaSeq(driver, columns)]);
  }

  orderBy(...columns: ColumnOrName[]): WindowSpec {
    return this.#derive("orderBy", (driver) => [Column.toJavaSeq(driver, columns)]);
  }

  rowsBetween(start: Bound, end: Bound): WindowSpec {
    const bounds = [start, end].map(toLong);
    return this.#derive("rowsBetween", () => bounds);
  }

  rangeBetween(start: Bound, end: Bound): WindowSpec {
    const bounds = [start, end].map(toLong);
    return this.#derive("rangeBetween", () => bounds);
  }

  #derive(method: string, args: (driver: Driver) => JavaValue[]): WindowSpec {
    return new WindowSpec((driver) => this.#java.in(driver).call(method, ...args(driver)));
  }
}

const allRows = (): WindowSpec =>
  new WindowSpec(({ gateway }) => gateway.class("org.apache.spark.sql.expressions.Window"));

export const Window = {
  unboundedPreceding: -Infinity,
  unboundedFollowing: Infinity,
  currentRow: 0,
  partitionBy: (...columns: ColumnOrName[]): WindowSpec => allRows().partitionBy(...columns),
  orderBy: (...columns: ColumnOrName[]): WindowSpec => allRows().orderBy(...columns),
  rowsBetween: (start: Bound, end: Bound): WindowSpec => allRows().rowsBetween(start, end),
  rangeBetween: (start: Bound, end: Bound): WindowSpec => allRows().rangeBetween(start, end),
} as const;

/** To Spark, the two limits of a long mean "unbounded". */
function toLong(bound: Bound): bigint {
  if (bound === -Infinity) return -(2n ** 63n);
  if (bound === Infinity) return 2n ** 63n - 1n;
  return wholeNumber(bound, "A window's bound");
}
