import type { Accumulator } from "../functions/accumulator.js";
import type { Broadcast } from "../functions/broadcast.js";
import type { SparkFunction } from "../functions/constructors.js";
import type { AcceptedRow, RowOf } from "../types/ddl-types.js";
import { parseSchema } from "../types/parse-ddl.js";
import type { JavaObject } from "./gateway/gateway.js";
import { invalidArgument } from "./invalid-argument.js";
import { addFile } from "./jvm/added-files.js";
import type { Driver } from "./jvm/driver.js";
import { datasetOf } from "./jvm/rows-to-jvm.js";
import { RuntimeConfig } from "./runtime-config.js";
import { SessionBuilder } from "./session-builder.js";
import { registerFunction } from "./sql/apply-function.js";
import { Column, lit, type ColumnOrLiteral } from "./sql/column.js";
import { DataFrame } from "./sql/data-frame.js";
import { DataFrameReader } from "./sql/reader.js";
import { wholeNumber } from "./sql/whole-number.js";

type SqlFunction = SparkFunction<"scalar" | "vector" | "aggregate" | "table", unknown>;
type SqlParameters = readonly ColumnOrLiteral[] | Readonly<Record<string, ColumnOrLiteral>>;
type Long = number | bigint;

/** The one session of a running Spark. */
export let sessionFor: (driver: Driver) => SparkSession;

/** The way into Spark. Get one from `SparkSession.builder().getOrCreate()`. */
export class SparkSession {
  readonly #driver: Driver;

  static {
    const sessions = new WeakMap<Driver, SparkSession>();
    sessionFor = (driver) =>
      sessions.get(driver) ?? sessions.set(driver, new SparkSession(driver)).get(driver)!;
  }

  static builder(): SessionBuilder {
    return new SessionBuilder();
  }

  private constructor(driver: Driver) {
    this.#driver = driver;
  }

  get version(): string {
    return this.#driver.version;
  }

  get conf(): RuntimeConfig {
    return new RuntimeConfig(this.#driver.session.call("conf"));
  }

  get read(): DataFrameReader {
    return new DataFrameReader(this.#driver, this.#driver.session.call("read"));
  }

  get readStream(): DataFrameReader {
    return new DataFrameReader(this.#driver, this.#driver.session.call("readStream"));
  }

  /** `register` names a function for SQL, with its closure as it is now. */
  get udf(): { register<F extends SqlFunction>(name: string, f: F): F } {
    return {
      register: (name, f) => {
        registerFunction(this.#driver, name, f);
        return f;
      },
    };
  }

  /**
   * An array fills the `?` markers, and an object the `:name` markers. As in Spark, a command such
   * as INSERT runs at once, and the call blocks meanwhile.
   */
  sql(query: string, parameters?: SqlParameters): DataFrame {
    if (typeof query !== "string") throw invalidArgument("sql() takes SQL text", query);
    return new DataFrame(this.#driver, this.#query(query, parameters));
  }

  table(name: string): DataFrame {
    return new DataFrame(this.#driver, this.#driver.session.call("table", name));
  }

  /** A column `id` that counts from `start`, or from 0, up to but not including `end`. */
  range(end: Long): DataFrame<{ id: bigint }>;
  range(start: Long, end: Long, step?: Long, partitions?: number): DataFrame<{ id: bigint }>;
  range(first: Long, end?: Long, step: Long = 1, partitions?: number): DataFrame<{ id: bigint }> {
    const bounds = end === undefined ? [0, first, step] : [first, end, step];
    const args = [
      ...bounds.map((bound) => wholeNumber(bound, "Each argument of range()")),
      ...(partitions === undefined ? [] : [partitions]),
    ];
    return new DataFrame(this.#driver, this.#driver.session.call("range", ...args).call("toDF"));
  }

  /** `schema` is DDL, such as "id long, name string". */
  createDataFrame<Schema extends string>(
    rows: Iterable<AcceptedRow<Schema>>,
    schema: Schema,
  ): DataFrame<RowOf<Schema>> {
    if (typeof rows !== "object" || typeof rows?.[Symbol.iterator] !== "function") {
      throw invalidArgument("createDataFrame() takes an array or other iterable of rows", rows);
    }
    if (typeof schema !== "string") {
      throw invalidArgument(
        'createDataFrame() takes a schema such as "id long, name string"',
        schema,
      );
    }
    return new DataFrame(this.#driver, datasetOf(this.#driver, rows, parseSchema(schema)));
  }

  /** Sends a value, as it is now, to each executor once. Functions read it as `broadcast.value`. */
  broadcast<T>(value: T): Promise<Broadcast<T>> {
    return this.#driver.broadcasts.ofValue(value);
  }

  /** A sum that starts at 0. Functions call `add`, and the driver reads `value`. */
  accumulator(): Accumulator {
    return this.#driver.accumulators.create();
  }

  /** Sends a file, by its path or URL, to every executor. Functions find it with `sparkFile`. */
  addFile(path: string): void {
    addFile(this.#driver, path);
  }

  /** Ends Spark and its JVM. A job that leaves this out is stopped as it exits. */
  stop(): Promise<void> {
    return this.#driver.stop();
  }

  #query(query: string, parameters: SqlParameters | undefined): JavaObject {
    const { gateway, session, api } = this.#driver;
    if (parameters === undefined) return session.call("sql", query);
    const toJava = (value: ColumnOrLiteral): JavaObject => Column.toJava(this.#driver, lit(value));
    if (Array.isArray(parameters)) return api.sqlByPosition(session, query, parameters.map(toJava));
    if (Object.prototype.toString.call(parameters) !== "[object Object]") {
      throw invalidArgument("sql() takes its parameters as an array or a plain object", parameters);
    }
    const named = Object.entries(parameters).map(([name, value]) => [name, toJava(value)] as const);
    return session.call("sql", query, gateway.map(named));
  }
}
