import { SparkNodeError } from "../errors.js";
import { MAX_TYPE_DEPTH, type DataType, type StructField, type StructType } from "./data-type.js";
import { DdlScanner } from "./ddl-scanner.js";
import { formatType } from "./format-ddl.js";
import { parsePrimitive } from "./parse-primitive.js";

const TYPE_NAMES =
  "Use boolean, tinyint, smallint, int, bigint, float, double, decimal(p,s), string, binary, " +
  "date, timestamp, timestamp_ntz, time, interval, variant, vector, geometry, geography, " +
  "array<...>, map<...> or struct<...>.";
const QUOTE_NAMES = "Put backticks round a name that is not letters, digits and underscores.";

// Spark's lexer reads these as numbers, so they are no names: 1, 10L, 1e5, 2bd.
const NUMBER = /^\d+(?:[lsy]|(?:e\d+)?(?:[fd]|bd)?)$/i;

/** Parses a type, or fields such as "a int, b string" as a struct, like `DataType.fromDDL`. */
export function parseType(ddl: string): DataType {
  const asType = new DdlScanner(ddl);
  try {
    return finish(asType, parseDataType(asType, 0), "the end");
  } catch (typeError) {
    const asFields = new DdlScanner(ddl);
    try {
      return finish(asFields, parseFields(asFields, 1, false), '"," or the end');
    } catch (fieldsError) {
      // The reading that got further is the one that the user meant.
      throw asFields.position > asType.position ? fieldsError : typeError;
    }
  }
}

/** Parses "a int, b string" or "struct<a:int,b:string>". */
export function parseSchema(ddl: string): StructType {
  const type = parseType(ddl);
  if (type.kind === "struct" && !type.special) return type;
  const name = formatType(type);
  throw new SparkNodeError(
    "ERR_INVALID_DDL",
    `A schema needs named fields, but "${name}" is a bare type. Write "value ${name}".`,
  );
}

function finish(scanner: DdlScanner, type: DataType, wanted: string): DataType {
  if (!scanner.atEnd) throw scanner.error(`Expected ${wanted}`);
  return type;
}

function parseDataType(scanner: DdlScanner, depth: number): DataType {
  if (depth > MAX_TYPE_DEPTH) {
    throw scanner.error(`More than ${MAX_TYPE_DEPTH} levels of nesting`, "Flatten the type.");
  }
  const start = scanner.position;
  const word = scanner.takeWord();
  if (word === undefined) throw scanner.error("Expected a type", TYPE_NAMES);
  const name = word.toLowerCase();
  if (name === "array" || name === "map" || name === "struct") {
    scanner.expect("<");
    const type = parseNested(name, scanner, depth + 1);
    scanner.expect(">");
    return type;
  }
  const type = parsePrimitive(name, scanner);
  if (type === undefined) throw scanner.error(`Unknown type "${word}"`, TYPE_NAMES, start);
  return type;
}

/** Parses what stands between the angle brackets. */
function parseNested(
  kind: "array" | "map" | "struct",
  scanner: DdlScanner,
  depth: number,
): DataType {
  if (kind === "struct") {
    return scanner.sees(">") ? { kind, fields: [] } : parseFields(scanner, depth, true);
  }
  const first = parseDataType(scanner, depth);
  if (kind === "array") return { kind, element: first, containsNull: true };
  scanner.expect(",", '"," and the type of the map\'s values');
  return { kind, key: first, value: parseDataType(scanner, depth), valueContainsNull: true };
}

function parseFields(scanner: DdlScanner, depth: number, inStruct: boolean): StructType {
  const fields: StructField[] = [];
  do {
    const name = parseName(scanner);
    if (!inStruct && scanner.sees(":")) {
      const remedy = 'Write "a int, b string" with no colons, or "struct<a:int,b:string>".';
      scanner.take(":");
      throw scanner.error("Unexpected colon before the type", remedy);
    }
    scanner.take(":");
    const type = parseDataType(scanner, depth);
    const nullable = !scanner.takeKeyword("not");
    if (!nullable) scanner.expectKeyword("null");
    const field = { name, type, nullable };
    fields.push(scanner.takeKeyword("comment") ? { ...field, comment: parseText(scanner) } : field);
  } while (scanner.take(","));
  return { kind: "struct", fields };
}

function parseName(scanner: DdlScanner): string {
  const quoted = scanner.takeBackticked();
  if (quoted !== undefined) return quoted;
  const start = scanner.position;
  const word = scanner.takeWord();
  if (word === undefined || NUMBER.test(word)) {
    throw scanner.error("Expected a field name", QUOTE_NAMES, start);
  }
  if (scanner.take("-") || scanner.take(".")) {
    throw scanner.error("Invalid field name", QUOTE_NAMES, start);
  }
  return word;
}

/** Adjacent string literals are one. */
function parseText(scanner: DdlScanner): string {
  let text = scanner.takeString();
  if (text === undefined) throw scanner.error("Expected a comment", "Put it in single quotes.");
  for (let more; (more = scanner.takeString()) !== undefined;) text += more;
  return text;
}
