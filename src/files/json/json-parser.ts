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
  tokenizer.onToken = (token) => {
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
