import { Tokenizer, TokenParser, TokenType } from "@streamparser/json";
import { MAX_TYPE_DEPTH } from "../../types/data-type.js";

/** A number as it was written, since a double may not hold it. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;
export type JsonObject = { [name: string]: Json };

export function isJsonObject(value: Json): value is JsonObject {
  if (typeof value !== "object" || value === null) return false;
  return !Array.isArray(value) && !(value instanceof JsonNumber);
}

/** The written order of names, for the objects that have an index such as "8", which would go first. */
const writtenOrder = new WeakMap<JsonObject, string[]>();

export function entriesAsWritten(object: JsonObject): [string, Json][] {
  return writtenOrder.get(object)?.map((name) => [name, object[name]]) ?? Object.entries(object);
}

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    return new JsonNumber(text) as unknown as number;
  }
}

const DEPTH_STEPS: Partial<Record<TokenType, number>> = {
  [TokenType.LEFT_BRACE]: 1,
  [TokenType.LEFT_BRACKET]: 1,
  [TokenType.RIGHT_BRACE]: -1,
  [TokenType.RIGHT_BRACKET]: -1,
};

/** A parser of any number of documents. It reports each ("$") or each one's elements ("$.*"). */
export function jsonParser(
  path: "$" | "$.*",
  onValue: (value: Json) => void,
): { write(text: string): void; end(): void } {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({ paths: [path], keepStack: false, separator: "" });
  let depth = 0;
  const openNames: string[][] = [];
  let previous: unknown;
  tokenizer.onToken = (token) => {
    if (token.token === TokenType.LEFT_BRACE) openNames.push([]);
    if (token.token === TokenType.COLON) openNames.at(-1)?.push(previous as string);
    const names = token.token === TokenType.RIGHT_BRACE ? openNames.pop() : undefined;
    // The parser has no public way to the object that it is about to close.
    if (names?.some(isIndex)) writtenOrder.set(Reflect.get(parser, "value") as JsonObject, names);
    previous = token.value;
    depth += DEPTH_STEPS[token.token] ?? 0;
    if (depth > MAX_TYPE_DEPTH) throw new Error(`It nests more than ${MAX_TYPE_DEPTH} deep`);
    parser.write(token);
  };
  parser.onValue = ({ value }) => onValue(value as Json);
  return {
    write: (text) => tokenizer.write(text),
    end() {
      if (depth > 0) throw new Error("It ends before every bracket is closed");
      tokenizer.end();
    },
  };
}

function isIndex(name: string): boolean {
  return /^\d+$/.test(name);
}

/** Undefined unless the text is one whole document. */
export function parseJson(text: string): Json | undefined {
  const values: Json[] = [];
  try {
    const parser = jsonParser("$", (value) => values.push(value));
    parser.write(text);
    parser.end();
  } catch {
    return undefined;
  }
  return values.length === 1 ? values[0] : undefined;
}
