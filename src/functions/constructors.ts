/* eslint-disable @typescript-eslint/no-explicit-any --
   Argument types come from the query, so a parameter that the user leaves bare is `any`. */
import type { RecordBatch, Vector } from "apache-arrow";
import type { StatefulSettings } from "../protocol/stateful-settings.js";
import type { AcceptedRow, AcceptedValue, ValueOf } from "../types/ddl-types.js";
import { define } from "./define.js";
import type { AppliedColumn, FunctionOptions } from "./definition.js";
import type { State } from "./state.js";
import type { TryOptions } from "./try-options.js";

type Awaitable<T> = T | PromiseLike<T>;
type Stream<T> = Awaitable<Iterable<T> | AsyncIterable<T>>;
type AnyRow = Record<string, any>;
type Options<Names extends keyof FunctionOptions = never> = Pick<
  FunctionOptions,
  "name" | "deterministic" | Names
>;
type RowOptions = Options & { readonly arrow?: false };
type BatchOptions = Options & { readonly arrow: true };

declare const KIND: unique symbol;

/** What each constructor gives. */
export interface SparkFunction<Kind, Fn> {
  /** The plain function, for unit tests. */
  readonly fn: Fn;
  /** Exists in types only, to keep the kinds apart. */
  readonly [KIND]: Kind;
}

/** A function that is applied to columns. A string argument names a column. */
export interface ColumnFunction<Kind, Fn> extends SparkFunction<Kind, Fn> {
  (...columns: (AppliedColumn | string)[]): AppliedColumn;
}

/** Values to a value, one row at a time. The function may be async. */
export function udf<
  Returns extends string,
  Fn extends (...values: any[]) => Awaitable<AcceptedValue<Returns>>,
>(
  fn: Fn,
  returns: Returns,
  options?: Options<"skipNulls" | "concurrency" | keyof TryOptions>,
): ColumnFunction<"scalar", Fn> {
  return define("scalar", fn, returns, options);
}

/** An array of values for each argument to as many results, `size` rows at a time. It may be async. */
export function batchUdf<
  Returns extends string,
  Fn extends (...values: any[][]) => Awaitable<ArrayLike<AcceptedValue<Returns>> & object>,
>(
  fn: Fn,
  returns: Returns,
  options?: Options<"skipNulls" | "concurrency" | "size" | keyof TryOptions>,
): ColumnFunction<"scalar", Fn> {
  return define("batch", fn, returns, options);
}

/** apache-arrow vectors to a vector, typed array or array of the same length. */
export function vectorUdf<
  Returns extends string,
  Fn extends (...vectors: Vector[]) => Awaitable<Vector | ArrayLike<AcceptedValue<Returns>>>,
>(fn: Fn, returns: Returns, options?: Options): ColumnFunction<"vector", Fn> {
  return define("vector", fn, returns, options);
}

export interface Aggregator<State, Result> {
  init(): State;
  /** Gives the next state, which may be the same object changed. */
  add(state: State, ...values: any[]): State;
  /**
   * Gives one state for the rows of two, and may change either. With it, each partition is folded
   * before the shuffle.
   */
  merge?(a: State, b: State): State;
  /** Gives the result, and must not change the state. Without it the state is the result. */
  finish?(state: State): Result;
}

/** Folds the rows of a group or a window frame into one value. */
export function aggregateUdf<Returns extends string, State>(
  aggregator: Aggregator<State, AcceptedValue<Returns>> &
    ([State] extends [AcceptedValue<Returns>] ? unknown : { finish: unknown }),
  returns: Returns,
  options?: Options<"skipNulls">,
): ColumnFunction<"aggregate", Aggregator<State, AcceptedValue<Returns>>> {
  return define("aggregate", aggregator, returns, options);
}

/** Values to any number of rows, for `FROM f(1)` and `LATERAL f(t.x)` in SQL. */
export function tableUdf<
  Schema extends string,
  Fn extends (...values: any[]) => Stream<AcceptedRow<Schema>>,
>(fn: Fn, schema: Schema, options?: Options<"skipNulls">): SparkFunction<"table", Fn> {
  return define("table", fn, schema, options);
}

/** A partition's rows to any number of rows, for `df.mapPartitions(f)`. */
export function partitionUdf<
  Schema extends string,
  Fn extends (rows: AsyncIterable<any>) => Stream<AcceptedRow<Schema>>,
>(fn: Fn, schema: Schema, options?: RowOptions): SparkFunction<"partition", Fn>;
export function partitionUdf<
  Fn extends (batches: AsyncIterable<RecordBatch>) => Stream<RecordBatch>,
>(fn: Fn, schema: string, options: BatchOptions): SparkFunction<"partition", Fn>;
export function partitionUdf(fn: unknown, schema: string, options?: FunctionOptions): unknown {
  return define("partition", fn, schema, options);
}

/** A group's key and rows to any number of rows, for `df.groupBy("k").apply(f)`. */
export function groupUdf<
  Schema extends string,
  Fn extends (key: any, rows: any[]) => Stream<AcceptedRow<Schema>>,
>(fn: Fn, schema: Schema, options?: RowOptions): SparkFunction<"group", Fn>;
export function groupUdf<
  Fn extends (key: AnyRow, batches: AsyncIterable<RecordBatch>) => Stream<RecordBatch>,
>(fn: Fn, schema: string, options: BatchOptions): SparkFunction<"group", Fn>;
export function groupUdf(fn: unknown, schema: string, options?: FunctionOptions): unknown {
  return define("group", fn, schema, options);
}

type StateOf<Ddl extends string> =
  unknown extends ValueOf<Ddl>
    ? State<any>
    : State<NonNullable<ValueOf<Ddl>>, NonNullable<AcceptedValue<Ddl>>>;

type StatefulFn<State, Rows> = (key: any, rows: any[], state: State) => Rows;

/** A key, its rows in one micro-batch and its state to any number of rows, for a stream's groups. */
export function statefulUdf<
  Schema extends string,
  Ddl extends string,
  Rows extends Stream<AcceptedRow<Schema>>,
>(
  fn: StatefulFn<StateOf<Ddl>, Rows>,
  schema: Schema,
  options: Options & StatefulSettings & { readonly state: Ddl },
): SparkFunction<"group", StatefulFn<Partial<StateOf<Ddl>>, Rows>> {
  return define("stateful", fn, schema, options);
}

/** A key and its rows from two DataFrames to any number of rows. Either side may be empty. */
export function cogroupUdf<
  Schema extends string,
  Fn extends (key: any, left: any[], right: any[]) => Stream<AcceptedRow<Schema>>,
>(fn: Fn, schema: Schema, options?: RowOptions): SparkFunction<"cogroup", Fn>;
export function cogroupUdf<
  Fn extends (
    key: AnyRow,
    left: AsyncIterable<RecordBatch>,
    right: AsyncIterable<RecordBatch>,
  ) => Stream<RecordBatch>,
>(fn: Fn, schema: string, options: BatchOptions): SparkFunction<"cogroup", Fn>;
export function cogroupUdf(fn: unknown, schema: string, options?: FunctionOptions): unknown {
  return define("cogroup", fn, schema, options);
}
