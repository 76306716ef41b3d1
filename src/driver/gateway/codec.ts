// Py4J's text protocol. A command is a run of lines that ends in "e", and its reply is one line.
// Each value starts with a letter that gives its type.
import { SparkNodeError } from "../../errors.js";

/** An object that stays in the JVM. The id "z:NAME" stands for the static side of a class. */
export interface JavaReference {
  readonly id: string;
}

/** A number is an `int` where it fits one and a `double` otherwise. A bigint is a `long`. */
export type JavaValue =
  | null
  | boolean
  | string
  | number
  | bigint
  | Uint8Array
  | { readonly double: number }
  | { readonly decimal: string }
  | JavaReference;

export type Reply =
  | { readonly kind: "value"; readonly value: null | boolean | string | number | bigint | Buffer }
  | { readonly kind: "object"; readonly id: string }
  | { readonly kind: "exception"; readonly id: string }
  /** Py4J could not make the call at all: it found no such method, say. */
  | { readonly kind: "refusal"; readonly message: string };

const MAX_BYTES = 256 * 2 ** 20;

export const commands = {
  authenticate: (secret: string): string => `A\n${secret}\n`,
  call: (target: JavaReference, method: string, args: readonly JavaValue[]): string =>
    command("c", target.id, method, ...args.map(encodeValue)),
  construct: (className: string, args: readonly JavaValue[]): string =>
    command("i", className, ...args.map(encodeValue)),
  release: (id: string): string => command("m", "d", id),
  newArray: (className: string, length: number): string =>
    command("a", "c", encodeValue(className), encodeValue(length)),
  arrayLength: (array: JavaReference): string => command("a", "e", array.id),
  getElement: (array: JavaReference, index: number): string =>
    command("a", "g", array.id, encodeValue(index)),
  setElement: (array: JavaReference, index: number, value: JavaValue): string =>
    command("a", "s", array.id, encodeValue(index), encodeValue(value)),
};

function command(...lines: string[]): string {
  return `${lines.join("\n")}\ne\n`;
}

export function encodeValue(value: JavaValue): string {
  if (value === null) return "n";
  if (typeof value === "boolean") return `b${value}`;
  if (typeof value === "string") return `s${escape(value)}`;
  if (typeof value === "bigint") return `L${value}`;
  if (typeof value === "number") return isInt(value) ? `i${value}` : encodeDouble(value);
  if (value instanceof Uint8Array) return encodeBytes(value);
  if (typeof value === "object") {
    if ("double" in value) return encodeDouble(value.double);
    if ("decimal" in value) return `D${value.decimal}`;
    if ("id" in value) return `r${value.id}`;
  }
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    Array.isArray(value)
      ? "Spark takes no array there. Give its items one by one, as in dropDuplicates(...names)."
      : `An argument is missing or has a type (${typeof value}) that Spark does not take there.`,
  );
}

export function isInt(value: number): boolean {
  return Object.is(value, value | 0);
}

function encodeDouble(value: number): string {
  return Object.is(value, -0) ? "d-0.0" : `d${value}`;
}

function encodeBytes({ buffer, byteOffset, length }: Uint8Array): string {
  if (length <= MAX_BYTES) return `j${Buffer.from(buffer, byteOffset, length).toString("base64")}`;
  throw new SparkNodeError(
    "ERR_TOO_LARGE",
    `A row or literal of ${length} bytes is over the ${MAX_BYTES} that the driver can hand to ` +
      "Spark. Write it to a file, and read that with spark.read.",
  );
}

function escape(text: string): string {
  if (/\p{Surrogate}/u.test(text)) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      "A string holds half of a surrogate pair, which UTF-8 cannot carry to Spark. Mend it with " +
        "toWellFormed().",
    );
  }
  return text.replaceAll("\\", "\\\\").replaceAll("\r", "\\r").replaceAll("\n", "\\n");
}

function unescape(text: string): string {
  return text.replace(/\\(.)/g, (_, char: string) => ({ n: "\n", r: "\r" })[char] ?? char);
}

// Any other object, then a list, set, map, array and iterator.
const OBJECT_TYPES = /^[rlhatg]$/;

/** A reply is "!", then "y" for success or "x" or "z" for failure, then a value. */
export function decodeReply(line: string): Reply {
  const [status, type, text] = [line.slice(0, 2), line.charAt(2), line.slice(3)];
  if (status === "!x" || status === "!z") {
    return type === "r"
      ? { kind: "exception", id: text }
      : { kind: "refusal", message: unescape(text) };
  }
  if (status === "!y" && OBJECT_TYPES.test(type)) return { kind: "object", id: text };
  if (status === "!y" && type in DECODERS) return { kind: "value", value: DECODERS[type](text) };
  throw new SparkNodeError("ERR_PROTOCOL", "Spark's gateway sent a reply that is not Py4J's.");
}

const DECODERS: Record<string, (text: string) => (Reply & { kind: "value" })["value"]> = {
  v: () => null,
  n: () => null,
  b: (text) => text === "true",
  i: Number,
  d: Number,
  L: BigInt,
  D: String,
  s: unescape,
  j: (text) => Buffer.from(text, "base64"),
};
