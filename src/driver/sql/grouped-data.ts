import { SparkNodeError } from "../../errors.js";
import type { SparkFunction } from "../../functions/constructors.js";
import { displayName } from "../../functions/definition.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import type { Driver } from "../jvm/driver.js";
import { callOnDatasets, definitionFor } from "./apply-function.js";
import { Column, lit } from "./column.js";
import { DataFrame } from "./data-frame.js";
import { keepingEveryColumn, withNamedKeys } from "./group-plans.js";
import type { Literal } from "./literal.js";
import { withState } from "./stateful-plan.js";

interface Grouping {
  /** The JVM's `RelationalGroupedDataset`. */
  readonly groups: JavaObject;
  readonly dataset: JavaObject;
  readonly keys: readonly JavaObject[];
  /** What made the groups: `groupBy`, `rollup`, `cube` or `pivot`. */
  readonly method: string;
}

/** What `df.groupBy(...)` gives. */
export class GroupedData {
  readonly #driver: Driver;
  readonly #grouping: Grouping;

  constructor(driver: Driver, grouping: Grouping) {
    this.#driver = driver;
    this.#grouping = grouping;
  }

  agg(...[first, ...rest]: Column[]): DataFrame {
    const driver = this.#driver;
    return this.#result("agg", Column.toJava(driver, first), Column.toJavaSeq(driver, rest));
  }

  count(): DataFrame {
    return this.#result("count");
  }
  sum(...names: string[]): DataFrame {
    return this.#result("sum", this.#driver.gateway.seq(names));
  }
  avg(...names: string[]): DataFrame {
    return this.#result("avg", this.#driver.gateway.seq(names));
  }
  min(...names: string[]): DataFrame {
    return this.#result("min", this.#driver.gateway.seq(names));
  }
  max(...names: string[]): DataFrame {
    return this.#result("max", this.#driver.gateway.seq(names));
  }

  /** Without `values`, Spark runs a job to find them, and this blocks meanwhile. */
  pivot(column: Column | string, values?: readonly Literal[]): GroupedData {
    const driver = this.#driver;
    const args = values ? [Column.toJavaSeq(driver, values.map(lit))] : [];
    const groups = this.#grouping.groups.call("pivot", Column.toJava(driver, column), ...args);
    return new GroupedData(driver, { ...this.#grouping, groups, method: "pivot" });
  }

  /** Runs a `groupUdf` on each group, or a `statefulUdf` on each key of a stream. */
  apply(f: SparkFunction<"group", unknown>): DataFrame {
    const definition = definitionFor(f, ["group"], "groupBy().apply()");
    const { stateful } = definition;
    const { dataset, keys } = this.#grouping;
    if (stateful && !dataset.call<boolean>("isStreaming")) {
      throw new SparkNodeError(
        "ERR_INVALID_ARGUMENT",
        `${displayName(definition)} keeps state between the batches of a stream, and this ` +
          "DataFrame is no stream. Read it with spark.readStream, or use a groupUdf.",
      );
    }
    if (stateful && keys.length === 0) {
      throw new SparkNodeError(
        "ERR_INVALID_ARGUMENT",
        `${displayName(definition)} keeps a state for each key, and groupBy() has none. ` +
          'For one state in all, use groupBy(lit("all")).',
      );
    }
    const call = callOnDatasets(this.#driver, definition, [dataset]);
    const result = this.#functionGroups().call("flatMapGroupsInPandas", call);
    return new DataFrame(
      this.#driver,
      stateful ? withState(this.#driver, result, stateful) : result,
    );
  }

  /** Pairs each group with the other's group of the same key, for a `cogroupUdf`. */
  cogroup(other: GroupedData): { apply(f: SparkFunction<"cogroup", unknown>): DataFrame } {
    if (!(other instanceof GroupedData)) {
      throw invalidArgument('cogroup() takes groups, such as other.groupBy("k")', other);
    }
    const [left, right] = [this.#grouping, other.#grouping];
    return {
      apply: (f) => {
        const definition = definitionFor(f, ["cogroup"], "cogroup().apply()");
        const call = callOnDatasets(this.#driver, definition, [left.dataset, right.dataset]);
        const groups = this.#functionGroups();
        const cogrouped = groups.call("flatMapCoGroupsInPandas", other.#functionGroups(), call);
        return new DataFrame(this.#driver, keepingEveryColumn(this.#driver, cogrouped));
      },
    };
  }

  #functionGroups(): JavaObject {
    const { dataset, keys, method } = this.#grouping;
    if (method === "groupBy") return withNamedKeys(this.#driver, dataset, keys);
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `Spark would ignore ${method}() here, and give the function the groups of a plain groupBy(). ` +
        "Apply it to groupBy(), once for each set of keys that you need, and union the results.",
    );
  }

  #result(method: string, ...args: JavaObject[]): DataFrame {
    return new DataFrame(this.#driver, this.#grouping.groups.call(method, ...args));
  }
}
