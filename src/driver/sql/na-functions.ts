import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "../jvm/driver.js";
import { DataFrame } from "./data-frame.js";

type Filler = string | number | bigint | boolean;

/** What `df.na` gives: ways to deal with nulls and NaNs. */
export class NaFunctions<R> {
  readonly #driver: Driver;
  readonly #java: JavaObject;

  constructor(driver: Driver, java: JavaObject) {
    this.#driver = driver;
    this.#java = java;
  }

  /** Drops the rows in which any, or all, of the columns are missing. */
  drop(how: "any" | "all" = "any", names?: readonly string[]): DataFrame<R> {
    return new DataFrame(this.#driver, this.#java.call("drop", how, ...this.#subset(names)));
  }

  /** Fills the columns whose type suits the value or, given an object, each column that it names. */
  fill(value: Filler | Readonly<Record<string, Filler>>, names?: readonly string[]): DataFrame<R> {
    const args =
      typeof value === "object"
        ? [this.#driver.gateway.map(Object.entries(value))]
        : [typeof value === "number" ? { double: value } : value, ...this.#subset(names)];
    return new DataFrame(this.#driver, this.#java.call("fill", ...args));
  }

  #subset(names: readonly string[] | undefined): JavaObject[] {
    return names ? [this.#driver.gateway.seq(names)] : [];
  }
}
