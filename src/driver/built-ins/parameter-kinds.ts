// The types of parameter that Spark's built-ins have. A signature has a character for each.
import type { DecimalLike } from "../../types/ddl-types.js";
import { isInt, type JavaValue } from "../gateway/codec.js";
import type { Driver } from "../jvm/driver.js";
import { settingEntries, type Settings } from "../jvm/settings.js";
import { Column, lit, toColumn, type ColumnOrLiteral } from "../sql/column.js";
import { javaValueOf } from "../sql/literal.js";
import { lambdaColumn } from "./lambda.js";

/** A string names a column, and any other value is a literal. */
export type Col =
  Column | string | number | bigint | boolean | null | Date | Uint8Array | DecimalLike;
export type Value = ColumnOrLiteral;
export type Long = number | bigint;
export type Options = Settings;
export type Lambda1 = (x: Column) => Column;
export type Lambda2 = (x: Column, y: Column) => Column;
export type Lambda3 = (x: Column, y: Column, z: Column) => Column;

/** Overloads between "|", in the order to try them. `Args` exists for the compiler alone. */
export type Signature<Args> = string & { readonly args?: Args };

export function takes<Args extends unknown[]>(overloads: string): Signature<Args> {
  return overloads;
}

type Argument = (driver: Driver) => JavaValue;
/** Gives nothing if the value does not suit the parameter. */
type Convert = (value: unknown) => Argument | undefined;

const where =
  <T>(
    suits: (value: unknown) => boolean,
    toJava: (value: T, driver: Driver) => JavaValue,
  ): Convert =>
  (value) =>
    suits(value) ? (driver) => toJava(value as T, driver) : undefined;

const asIs = (value: JavaValue): JavaValue => value;
const isString = (value: unknown): boolean => typeof value === "string";
const isOptions = (value: unknown): boolean => (value as object | null)?.constructor === Object;
const isValue = (value: unknown): boolean => value !== undefined && typeof value !== "function";
const isCol = (value: unknown): boolean => isValue(value) && !isOptions(value);
const asColumn = (value: unknown): Column =>
  isString(value) ? toColumn(value) : lit(value as Value);
const javaMap = (options: Options, { gateway }: Driver): JavaValue =>
  gateway.map(settingEntries(options));

const lambda = (arity: number): Convert =>
  where(
    (value) => typeof value === "function" && value.length <= arity,
    (body: Lambda3, driver) => lambdaColumn(driver, body, arity),
  );

/** The capitals C and S take all the remaining arguments, as an array. */
export const PARAMETER_KINDS = {
  c: where(isCol, (value, driver) => Column.toJava(driver, asColumn(value))),
  C: where(
    (values) => (values as unknown[]).every(isCol),
    (values: unknown[], driver) => Column.toJavaSeq(driver, values.map(asColumn)),
  ),
  s: where(isString, asIs),
  S: where(
    (values) => (values as unknown[]).every(isString),
    (values: string[], { gateway }) => gateway.seq(values),
  ),
  i: where((value) => typeof value === "number" && isInt(value), asIs),
  l: where(
    (value) =>
      typeof value === "bigint" ? BigInt.asIntN(64, value) === value : Number.isSafeInteger(value),
    (value: Long) => BigInt(value),
  ),
  d: where(
    (value) => typeof value === "number",
    (double: number) => ({ double }),
  ),
  b: where((value) => typeof value === "boolean", asIs),
  y: where((value) => value instanceof Uint8Array, asIs),
  /** Scala's `Any`: a column or a value. */
  a: where(isValue, (value, driver) =>
    value instanceof Column ? Column.toJava(driver, value) : javaValueOf(value)(driver.gateway),
  ),
  /** A type, given as DDL. */
  t: where(isString, (ddl: string, { gateway }) =>
    gateway.class("org.apache.spark.sql.types.DataType").call("fromDDL", ddl),
  ),
  /** Options, as a Java map and as a Scala map. */
  m: where(isOptions, javaMap),
  M: where(isOptions, (options: Options, driver) =>
    driver.gateway
      .class("org.apache.spark.api.python.PythonUtils")
      .call("toScalaMap", javaMap(options, driver)),
  ),
  "1": lambda(1),
  "2": lambda(2),
  "3": lambda(3),
};

export type Kind = keyof typeof PARAMETER_KINDS;

/** The arguments for one overload, or nothing if they do not suit it. */
export function argumentsFor(overload: string, values: readonly unknown[]): Argument[] | undefined {
  const kinds = [...overload] as Kind[];
  const last = kinds.length - 1;
  const grouped = /[CS]$/.test(overload) ? [...values.slice(0, last), values.slice(last)] : values;
  if (grouped.length !== kinds.length) return undefined;
  const args = kinds.map((kind, index) => PARAMETER_KINDS[kind](grouped[index]));
  return args.every((argument) => argument !== undefined) ? args : undefined;
}
