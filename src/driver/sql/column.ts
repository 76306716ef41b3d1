import { SparkNodeError } from "../../errors.js";
import type { JavaValue } from "../gateway/codec.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { Deferred } from "../jvm/deferred.js";
import { activeDriver, type Driver } from "../jvm/driver.js";
import { FUNCTIONS_CLASS, javaValueOf, type Literal } from "./literal.js";
import { WindowSpec } from "./window.js";

/** A string names a column. */
export type ColumnOrName = Column | string;
/** A string is a value. */
export type ColumnOrLiteral = Column | Literal;

/** An expression. Its methods are those of Spark's `Column`, by the names that they have in Java. */
export class Column {
  readonly #java: Deferred;

  constructor(make: (driver: Driver) => JavaObject) {
    this.#java = new Deferred(make);
  }

  static toJava(driver: Driver, column: ColumnOrName): JavaObject {
    return toColumn(column).#java.in(driver);
  }

  /** A Scala `Seq`, as Spark's variadic methods take. */
  static toJavaSeq(driver: Driver, columns: readonly ColumnOrName[]): JavaObject {
    return driver.gateway.seq(columns.map((column) => Column.toJava(driver, column)));
  }

  equalTo(other: ColumnOrLiteral): Column {
    return this.#operator("equalTo", other);
  }
  notEqual(other: ColumnOrLiteral): Column {
    return this.#operator("notEqual", other);
  }
  eqNullSafe(other: ColumnOrLiteral): Column {
    return this.#operator("eqNullSafe", other);
  }
  gt(other: ColumnOrLiteral): Column {
    return this.#operator("gt", other);
  }
  geq(other: ColumnOrLiteral): Column {
    return this.#operator("geq", other);
  }
  lt(other: ColumnOrLiteral): Column {
    return this.#operator("lt", other);
  }
  leq(other: ColumnOrLiteral): Column {
    return this.#operator("leq", other);
  }
  plus(other: ColumnOrLiteral): Column {
    return this.#operator("plus", other);
  }
  minus(other: ColumnOrLiteral): Column {
    return this.#operator("minus", other);
  }
  multiply(other: ColumnOrLiteral): Column {
    return this.#operator("multiply", other);
  }
  divide(other: ColumnOrLiteral): Column {
    return this.#operator("divide", other);
  }
  mod(other: ColumnOrLiteral): Column {
    return this.#operator("mod", other);
  }
  and(other: ColumnOrLiteral): Column {
    return this.#operator("and", other);
  }
  or(other: ColumnOrLiteral): Column {
    return this.#operator("or", other);
  }
  bitwiseAND(other: ColumnOrLiteral): Column {
    return this.#operator("bitwiseAND", other);
  }
  bitwiseOR(other: ColumnOrLiteral): Column {
    return this.#operator("bitwiseOR", other);
  }
  bitwiseXOR(other: ColumnOrLiteral): Column {
    return this.#operator("bitwiseXOR", other);
  }
  contains(other: ColumnOrLiteral): Column {
    return this.#operator("contains", other);
  }
  startsWith(other: ColumnOrLiteral): Column {
    return this.#operator("startsWith", other);
  }
  endsWith(other: ColumnOrLiteral): Column {
    return this.#operator("endsWith", other);
  }
  not(): Column {
    return this.#call("unary_$bang");
  }
  negate(): Column {
    return this.#call("unary_$minus");
  }
  isNull(): Column {
    return this.#call("isNull");
  }
  isNotNull(): Column {
    return this.#call("isNotNull");
  }
  isNaN(): Column {
    return this.#call("isNaN");
  }
  asc(): Column {
    return this.#call("asc");
  }
  asc_nulls_first(): Column {
    return this.#call("asc_nulls_first");
  }
  asc_nulls_last(): Column {
    return this.#call("asc_nulls_last");
  }
  desc(): Column {
    return this.#call("desc");
  }
  desc_nulls_first(): Column {
    return this.#call("desc_nulls_first");
  }
  desc_nulls_last(): Column {
    return this.#call("desc_nulls_last");
  }
  like(pattern: string): Column {
    return this.#call("like", pattern);
  }
  ilike(pattern: string): Column {
    return this.#call("ilike", pattern);
  }
  rlike(pattern: string): Column {
    return this.#call("rlike", pattern);
  }
  between(lowest: ColumnOrLiteral, highest: ColumnOrLiteral): Column {
    return this.#operator("between", lowest, highest);
  }
  /** The first character is at 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.#operator("substr", start, length);
  }
  /** Continues a `functions.when`. */
  when(condition: Column, value: ColumnOrLiteral): Column {
    return this.#operator("when", condition, value);
  }
  otherwise(value: ColumnOrLiteral): Column {
    return this.#operator("otherwise", value);
  }
  /** An array's element, from 0, or a map's value. */
  getItem(key: ColumnOrLiteral): Column {
    return this.#operator("apply", key);
  }
  getField(name: string): Column {
    return this.#call("getField", name);
  }
  /** `type` is DDL. */
  cast(type: string): Column {
    return this.#call("cast", type);
  }
  alias(name: string): Column {
    return this.as(name);
  }
  /** Several names are for a generator of several columns, such as `posexplode`. */
  as(...names: [string, ...string[]]): Column {
    if (names.length === 1) return this.#call("as", names[0]);
    return this.#derive("as", ({ gateway }) => [gateway.seq(names)]);
  }
  isin(...values: ColumnOrLiteral[]): Column {
    const columns = values.map(lit);
    return this.#derive("isin", (driver) => [Column.toJavaSeq(driver, columns)]);
  }
  withField(name: string, value: Column): Column {
    return this.#derive("withField", (driver) => [name, Column.toJava(driver, value)]);
  }
  dropFields(...names: string[]): Column {
    return this.#derive("dropFields", ({ gateway }) => [gateway.seq(names)]);
  }
  /** With no window, over all rows. */
  over(window?: WindowSpec): Column {
    return this.#derive("over", (driver) => (window ? [WindowSpec.toJava(driver, window)] : []));
  }

  /** JavaScript's own operators would give an answer about the object, and Spark would never know. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.toString();
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      "JavaScript's operators do not work on a Column. Use its methods: plus, minus, gt, equalTo.",
    );
  }

  toString(): string {
    const driver = activeDriver();
    return driver ? this.#java.in(driver).call<string>("toString") : "Column";
  }

  #operator(method: string, ...operands: ColumnOrLiteral[]): Column {
    const columns = operands.map(lit);
    return this.#derive(method, (driver) => columns.map((column) => column.#java.in(driver)));
  }

  #call(method: string, ...args: JavaValue[]): Column {
    return this.#derive(method, () => args);
  }

  #derive(method: string, args: (driver: Driver) => JavaValue[]): Column {
    return new Column((driver) => this.#java.in(driver).call(method, ...args(driver)));
  }
}

/** The column of this name. "a.b" is a field of a struct, and "*" is every column. */
export function col(name: string): Column {
  if (typeof name !== "string") throw invalidArgument("col() takes a column's name", name);
  return new Column(({ gateway }) => gateway.class(FUNCTIONS_CLASS).call("col", name));
}

/** A constant. A whole number is an int or a bigint, and any other number a double. */
export function lit(value: ColumnOrLiteral): Column {
  if (value instanceof Column) return value;
  const make = javaValueOf(value);
  return new Column(({ gateway }) => gateway.class(FUNCTIONS_CLASS).call("lit", make(gateway)));
}

/** An expression in SQL. */
export function expr(sql: string): Column {
  if (typeof sql !== "string") throw invalidArgument("expr() takes SQL text", sql);
  return new Column(({ gateway }) => gateway.class(FUNCTIONS_CLASS).call("expr", sql));
}

export function toColumn(column: unknown): Column {
  if (column instanceof Column) return column;
  if (typeof column === "string") return col(column);
  throw invalidArgument(
    "Spark takes a Column or a column's name here (for a value, use lit)",
    column,
  );
}
