import type { Table } from "apache-arrow";
import type { SparkFunction } from "../../functions/constructors.js";
import type { StructType } from "../../types/data-type.js";
import type { JavaValue } from "../gateway/codec.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { runAction, type ActionOptions } from "../jvm/action.js";
import type { Driver } from "../jvm/driver.js";
import { schemaOf } from "../jvm/spark-types.js";
import { callOnDatasets, definitionFor } from "./apply-function.js";
import { Column, expr, type ColumnOrName } from "./column.js";
import { collect, show, toArrow, toLocalIterator, type ShowOptions } from "./data-frame-actions.js";
import { GroupedData } from "./grouped-data.js";
import { NaFunctions } from "./na-functions.js";
import { DataStreamWriter } from "./stream-writer.js";
import { wholeNumber } from "./whole-number.js";
import { DataFrameWriter } from "./writer.js";

/** A row whose columns only Spark knows. Name its type with `collect<T>()`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Row = Record<string, any>;

type Side = "left" | "right" | "full";
type JoinType =
  "inner" | "cross" | "outer" | Side | `${Side}_outer` | `${"left_" | ""}${"semi" | "anti"}`;
type ExplainMode = "simple" | "extended" | "codegen" | "cost" | "formatted";
type StorageLevel =
  "DISK_ONLY" | "OFF_HEAP" | `MEMORY_${"ONLY" | "AND_DISK"}${"" | "_SER"}${"" | "_2"}`;

/** Spark's DataFrame. Transformations are synchronous, and actions give promises. */
export class DataFrame<R = Row> {
  readonly #driver: Driver;
  readonly #dataset: JavaObject;

  constructor(driver: Driver, dataset: JavaObject) {
    this.#driver = driver;
    this.#dataset = dataset;
  }

  get schema(): StructType {
    return schemaOf(this.#dataset);
  }
  get columns(): string[] {
    return this.#dataset.call("columns").elements<string[]>();
  }
  get isStreaming(): boolean {
    return this.#dataset.call<boolean>("isStreaming");
  }
  get na(): NaFunctions<R> {
    return new NaFunctions(this.#driver, this.#dataset.call("na"));
  }
  get write(): DataFrameWriter {
    return new DataFrameWriter(this.#driver, this.#dataset.call("write"));
  }
  get writeStream(): DataStreamWriter {
    return new DataStreamWriter(this.#driver, this.#dataset.call("writeStream"));
  }
  printSchema(): void {
    console.log(this.#dataset.call("schema").call<string>("treeString"));
  }
  explain(mode: ExplainMode = "simple"): void {
    const utils = this.#driver.gateway.class("org.apache.spark.sql.api.python.PythonSQLUtils");
    console.log(utils.call<string>("explainString", this.#dataset.call("queryExecution"), mode));
  }
  /** This DataFrame's own column, to tell the sides of a join apart. */
  col(name: string): Column {
    return new Column(() => this.#dataset.call("col", name));
  }

  select(...columns: ColumnOrName[]): DataFrame {
    return this.#derive("select", this.#columns(columns));
  }
  selectExpr(...expressions: string[]): DataFrame {
    return this.#derive("selectExpr", this.#seq(expressions));
  }
  withColumn(name: string, column: Column): DataFrame {
    return this.#derive("withColumn", name, this.#column(column));
  }
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    const [names, values] = [Object.keys(columns), Object.values(columns)];
    return this.#derive("withColumns", this.#seq(names), this.#columns(values));
  }
  withColumnRenamed(name: string, newName: string): DataFrame {
    return this.#derive("withColumnRenamed", name, newName);
  }
  /** Renames every column, by position. */
  toDF(...names: string[]): DataFrame {
    return this.#derive("toDF", this.#seq(names));
  }
  drop(...columns: ColumnOrName[]): DataFrame {
    const dropOne = (df: DataFrame, column: ColumnOrName): DataFrame =>
      df.#derive("drop", typeof column === "string" ? column : this.#column(column));
    return columns.reduce(dropOne, this as DataFrame);
  }
  unpivot(
    ids: ColumnOrName[],
    values: ColumnOrName[],
    nameColumn: string,
    valueColumn: string,
  ): DataFrame {
    return this.#derive(
      "unpivotWithSeq",
      this.#columns(ids),
      this.#columns(values),
      nameColumn,
      valueColumn,
    );
  }
  describe(...names: string[]): DataFrame {
    return this.#derive("describe", this.#seq(names));
  }

  /** A string is a condition in SQL. */
  filter(condition: Column | string): DataFrame<R> {
    return this.#derive(
      "filter",
      this.#column(typeof condition === "string" ? expr(condition) : condition),
    );
  }
  where(condition: Column | string): DataFrame<R> {
    return this.filter(condition);
  }
  orderBy(...columns: ColumnOrName[]): DataFrame<R> {
    return this.#derive("orderBy", this.#columns(columns));
  }
  sort(...columns: ColumnOrName[]): DataFrame<R> {
    return this.orderBy(...columns);
  }
  sortWithinPartitions(...columns: ColumnOrName[]): DataFrame<R> {
    return this.#derive("sortWithinPartitions", this.#columns(columns));
  }
  limit(count: number): DataFrame<R> {
    return this.#derive("limit", count);
  }
  offset(count: number): DataFrame<R> {
    return this.#derive("offset", count);
  }
  distinct(): DataFrame<R> {
    return this.#derive("distinct");
  }
  dropDuplicates(...names: string[]): DataFrame<R> {
    return names.length ? this.#derive("dropDuplicates", this.#seq(names)) : this.distinct();
  }
  sample(fraction: number, seed?: number | bigint): DataFrame<R> {
    const rest = seed === undefined ? [] : [wholeNumber(seed, "A seed")];
    return this.#derive("sample", { double: fraction }, ...rest);
  }
  as(alias: string): DataFrame<R> {
    return this.#derive("as", alias);
  }
  alias(alias: string): DataFrame<R> {
    return this.as(alias);
  }
  hint(name: string, ...parameters: (string | number)[]): DataFrame<R> {
    return this.#derive("hint", name, this.#seq(parameters));
  }
  withWatermark(eventTime: string, delay: string): DataFrame<R> {
    return this.#derive("withWatermark", eventTime, delay);
  }

  /** `on` is a condition, or the names of columns that both sides have. */
  join(
    other: DataFrame<unknown>,
    on: ColumnOrName | string[],
    type: JoinType = "inner",
  ): DataFrame {
    const isNames = typeof on === "string" || Array.isArray(on);
    return this.#combine("join", other, isNames ? this.#seq([on].flat()) : this.#column(on), type);
  }
  crossJoin(other: DataFrame<unknown>): DataFrame {
    return this.#combine("crossJoin", other);
  }
  /** Matches columns by position, and keeps duplicate rows. */
  union(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combine("union", other);
  }
  unionByName(other: DataFrame<unknown>, { allowMissingColumns = false } = {}): DataFrame {
    return this.#combine("unionByName", other, allowMissingColumns);
  }
  intersect(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combine("intersect", other);
  }
  intersectAll(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combine("intersectAll", other);
  }
  except(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combine("except", other);
  }
  exceptAll(other: DataFrame<unknown>): DataFrame<R> {
    return this.#combine("exceptAll", other);
  }

  groupBy(...columns: ColumnOrName[]): GroupedData {
    return this.#group("groupBy", columns);
  }
  rollup(...columns: ColumnOrName[]): GroupedData {
    return this.#group("rollup", columns);
  }
  cube(...columns: ColumnOrName[]): GroupedData {
    return this.#group("cube", columns);
  }
  agg(...columns: Column[]): DataFrame {
    return this.groupBy().agg(...columns);
  }
  /** Runs a `partitionUdf` on each partition. */
  mapPartitions(f: SparkFunction<"partition", unknown>): DataFrame {
    const definition = definitionFor(f, ["partition"], "mapPartitions()");
    const call = callOnDatasets(this.#driver, definition, [this.#dataset]);
    return new DataFrame(this.#driver, this.#driver.api.mapInArrow(this.#dataset, call));
  }

  repartition(countOrColumn: number | ColumnOrName, ...columns: ColumnOrName[]): DataFrame<R> {
    return typeof countOrColumn === "number"
      ? this.#derive("repartition", countOrColumn, this.#columns(columns))
      : this.#derive("repartition", this.#columns([countOrColumn, ...columns]));
  }
  coalesce(partitions: number): DataFrame<R> {
    return this.#derive("coalesce", partitions);
  }
  cache(): DataFrame<R> {
    return this.#derive("cache");
  }
  persist(level: StorageLevel = "MEMORY_AND_DISK"): DataFrame<R> {
    const levels = this.#driver.gateway.class("org.apache.spark.storage.StorageLevel");
    return this.#derive("persist", levels.call("fromString", level));
  }
  unpersist(): DataFrame<R> {
    return this.#derive("unpersist");
  }
  createTempView(name: string): void {
    this.#dataset.call("createTempView", name);
  }
  createOrReplaceTempView(name: string): void {
    this.#dataset.call("createOrReplaceTempView", name);
  }

  /** Prints the first rows, 20 by default, on stdout. */
  show(options?: ShowOptions): Promise<void>;
  show(rows: number, options?: ShowOptions): Promise<void>;
  show(first: number | ShowOptions = {}, options: ShowOptions = {}): Promise<void> {
    if (typeof first !== "number") return this.show(20, first);
    return show(this.#driver, this.#dataset, first, options);
  }
  count(options?: ActionOptions): Promise<number> {
    return runAction(this.#driver, "count", options, async ({ call }) =>
      Number(await call<bigint>(this.#dataset, "count")),
    );
  }
  collect<T = R>(options?: ActionOptions): Promise<T[]> {
    return collect(this.#driver, this.#dataset, options) as Promise<T[]>;
  }
  take<T = R>(count: number, options?: ActionOptions): Promise<T[]> {
    return this.limit(count).collect<T>(options);
  }
  /** The first row, or undefined if there is none. */
  async first<T = R>(options?: ActionOptions): Promise<T | undefined> {
    return (await this.take<T>(1, options))[0];
  }
  toArrow(options?: ActionOptions): Promise<Table> {
    return toArrow(this.#driver, this.#dataset, options);
  }
  /** The rows, with one partition at a time computed and held. */
  toLocalIterator<T = R>(options?: ActionOptions): AsyncGenerator<T, void> {
    return toLocalIterator(this.#driver, this.#dataset, options) as AsyncGenerator<T, void>;
  }

  #derive<T>(method: string, ...args: JavaValue[]): DataFrame<T> {
    return new DataFrame(this.#driver, this.#dataset.call(method, ...args));
  }
  #combine<T>(method: string, other: DataFrame<unknown>, ...args: JavaValue[]): DataFrame<T> {
    if (other instanceof DataFrame) return this.#derive(method, other.#dataset, ...args);
    throw invalidArgument(`${method}() takes a DataFrame`, other);
  }
  #group(method: string, columns: ColumnOrName[]): GroupedData {
    const keys = columns.map((column) => this.#column(column));
    const groups = this.#dataset.call(method, this.#seq(keys));
    return new GroupedData(this.#driver, { groups, dataset: this.#dataset, keys, method });
  }
  #column(column: ColumnOrName): JavaObject {
    return Column.toJava(this.#driver, column);
  }
  #columns(columns: readonly ColumnOrName[]): JavaObject {
    return Column.toJavaSeq(this.#driver, columns);
  }
  #seq(items: readonly JavaValue[]): JavaObject {
    return this.#driver.gateway.seq(items);
  }
}
