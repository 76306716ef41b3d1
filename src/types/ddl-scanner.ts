import { SparkNodeError } from "../errors.js";

const BLANK = /(?:\s+|--[^\r\n]*)*/y;
const COMMENT_MARK = /\/\*|\*\//g;
const WORD = /[\p{L}\d_]+/uy;
const BACKTICKED = /`((?:[^`]|``)*)`/y;
const STRING = /[rR](?:'([^']*)'|"([^"]*)")|'((?:[^'\\]|\\.|'')*)'|"((?:[^"\\]|\\.|"")*)"/sy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|(.))|''|""/gs;
const ESCAPED: Readonly<Record<string, string>> = {
  "0": "\0",
  b: "\b",
  n: "\n",
  r: "\r",
  t: "\t",
  Z: "\x1a",
  // These two keep their backslash, for LIKE.
  "%": "\\%",
  _: "\\_",
};
const EXCERPT_RADIUS = 40;

/** Reads the tokens of Spark DDL. A `take` method moves on only if it finds what it asks for. */
export class DdlScanner {
  /** Where the next token starts. */
  position = 0;

  constructor(private readonly text: string) {
    this.skipBlanks();
  }

  get atEnd(): boolean {
    return this.position === this.text.length;
  }

  sees(symbol: string): boolean {
    return this.text[this.position] === symbol;
  }

  take(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.position++;
    this.skipBlanks();
    return true;
  }

  expect(symbol: string, wanted = `"${symbol}"`): void {
    if (!this.take(symbol)) throw this.error(`Expected ${wanted}`);
  }

  takeWord(): string | undefined {
    return this.match(WORD)?.[0];
  }

  /** Takes one of the lower-case keywords, written in any case. */
  takeKeyword<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const start = this.position;
    const word = this.takeWord()?.toLowerCase();
    const keyword = keywords.find((candidate) => candidate === word);
    if (keyword === undefined) this.position = start;
    return keyword;
  }

  expectKeyword<Keyword extends string>(...keywords: Keyword[]): Keyword {
    const keyword = this.takeKeyword(...keywords);
    if (keyword === undefined) throw this.error(`Expected ${keywords.join(" or ")}`);
    return keyword;
  }

  takeBackticked(): string | undefined {
    return this.match(BACKTICKED)?.[1].replaceAll("``", "`");
  }

  takeString(): string | undefined {
    const found = this.match(STRING);
    if (!found) return undefined;
    const [literal, rawSingle, rawDouble, single, double] = found;
    return rawSingle ?? rawDouble ?? unescape(single ?? double, literal[0]);
  }

  /** `problem` is followed by the place, an excerpt that points at it, and the remedy. */
  error(problem: string, remedy = "", position = this.position): SparkNodeError {
    const from = Math.max(0, position - EXCERPT_RADIUS);
    const excerpt = this.text.slice(from, position + EXCERPT_RADIUS).replace(/\s/g, " ");
    return new SparkNodeError(
      "ERR_INVALID_DDL",
      `${problem} at position ${position + 1} of the DDL:\n  ${excerpt}\n` +
        `  ${" ".repeat(position - from)}^\n` +
        (remedy || 'Write a type, like "array<int>", or fields, like "id bigint, name string".'),
    );
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const found = pattern.exec(this.text);
    if (found) {
      this.position = pattern.lastIndex;
      this.skipBlanks();
    }
    return found;
  }

  private skipBlanks(): void {
    for (;;) {
      BLANK.lastIndex = this.position;
      BLANK.test(this.text);
      this.position = BLANK.lastIndex;
      if (!this.text.startsWith("/*", this.position)) return;
      this.skipBracketedComment();
    }
  }

  /** Spark's bracketed comments nest. */
  private skipBracketedComment(): void {
    COMMENT_MARK.lastIndex = this.position;
    let depth = 0;
    do {
      const mark = COMMENT_MARK.exec(this.text);
      if (!mark) throw this.error("Unclosed comment", "End it with */.");
      depth += mark[0] === "/*" ? 1 : -1;
    } while (depth > 0);
    this.position = COMMENT_MARK.lastIndex;
  }
}

function unescape(body: string, quote: string): string {
  return body.replace(
    ESCAPE,
    (whole, short?: string, long?: string, octal?: string, letter?: string): string => {
      if (letter !== undefined) return ESCAPED[letter] ?? letter;
      const digits = short ?? long ?? octal;
      if (digits === undefined) return whole[0] === quote ? quote : whole;
      const codePoint = parseInt(digits, octal === undefined ? 16 : 8);
      return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : whole;
    },
  );
}
