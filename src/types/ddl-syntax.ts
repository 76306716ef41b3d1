// DDL parsed by the compiler. Whatever it cannot follow parses to `Unparsed`, which types as
// `unknown`, so that valid DDL never fails to compile. parse-ddl.ts is the judge of what is valid.
import type { DayTime, YearMonth } from "./data-type.js";

export type Unparsed = "?";

// A primitive parses to its first word in lower case, and an interval to the name of its family.
export type ArraySyntax<Element = unknown> = { array: Element };
export type MapSyntax<Key = unknown, Value = unknown> = { key: Key; value: Value };
export type StructSyntax<Fields = FieldSyntax> = { fields: Fields };
export type FieldSyntax = { name: string; type: unknown; nullable: boolean };

export type Parse<Ddl extends string> = Ddl extends unknown
  ? Record<never, never> extends Record<Ddl, true>
    ? Unparsed // Not a literal.
    : Ddl extends `${string}${"\\" | "``" | "--" | "/*"}${string}`
      ? Unparsed
      : ParseWhole<Tokenize<Ddl>>
  : never;

// The compiler allows 1,000 steps in a loop and 100 nested instantiations.
type MaxTokens = 900;
type MaxDepth = 10;

type Blank = " " | "\n" | "\r" | "\t";
type Punctuation = "<" | ">" | "(" | ")" | "," | ":";
type Quote = "'" | '"' | "`";

type Tokenize<Text, Tokens extends string[] = []> = Tokens["length"] extends MaxTokens
  ? []
  : NextToken<Text> extends [infer Token extends string, infer Rest]
    ? Tokenize<Rest, [...Tokens, Token]>
    : Tokens;

/** A quoted token keeps its opening quote, so that it is never taken for a keyword. */
type NextToken<Text, Word extends string = ""> = Text extends `${infer First}${infer Rest}`
  ? First extends Blank | Punctuation | Quote
    ? Word extends ""
      ? First extends Blank
        ? NextToken<Rest>
        : First extends Quote
          ? Rest extends `${infer Quoted}${First}${infer After}`
            ? [`${First}${Quoted}`, After]
            : [First, ""]
          : [First, Rest]
      : [Word, Text]
    : NextToken<Rest, `${Word}${First}`>
  : Word extends ""
    ? undefined
    : [Word, ""];

/** "date date" is a field and "interval day" a type, so the first two words decide. */
type ParseWhole<Tokens> = Tokens extends [infer First extends string, ...infer Rest]
  ? IsBareType<Lowercase<First>, Rest> extends true
    ? ParseType<Tokens, []> extends [infer Type, []]
      ? Type
      : Unparsed
    : ParseFields<Tokens, []> extends [infer Type, []]
      ? Type
      : Unparsed
  : Unparsed;

type IsBareType<First, Rest> = Rest extends [infer Second extends string, ...unknown[]]
  ? Lowercase<Second> extends "<" | "(" | "collate" | "with" | "without"
    ? true
    : [First, Lowercase<Second>] extends ["interval", YearMonth | DayTime]
      ? true
      : false
  : true;

/** Gives the type and the tokens after it. */
type ParseType<Tokens, Depth extends unknown[]> = Depth["length"] extends MaxDepth
  ? Unparsed
  : Tokens extends [infer Name extends string, "<", ...infer Inside]
    ? ParseNested<Lowercase<Name>, Inside, [...Depth, unknown]> extends [
        infer Type,
        [">", ...infer Rest],
      ]
      ? [Type, Rest]
      : Unparsed
    : Tokens extends [infer Name extends string, ...infer Rest]
      ? ParsePrimitive<Lowercase<Name>, Rest>
      : Unparsed;

type ParseNested<Name, Tokens, Depth extends unknown[]> = Name extends "struct"
  ? Tokens extends [">", ...unknown[]]
    ? [StructSyntax<never>, Tokens]
    : ParseFields<Tokens, Depth>
  : ParseType<Tokens, Depth> extends [infer First, infer Rest]
    ? Name extends "array"
      ? [ArraySyntax<First>, Rest]
      : Rest extends [",", ...infer ValueTokens]
        ? ParseType<ValueTokens, Depth> extends [infer Value, infer After]
          ? [MapSyntax<First, Value>, After]
          : Unparsed
        : Unparsed
    : Unparsed;

/** Skips parameters and further words, and refines `Name` by those that matter. */
type ParsePrimitive<Name, Tokens> = Tokens extends ["(", unknown, ",", ...infer Rest]
  ? ParsePrimitive<Name, Rest> // The comma of decimal(p,s) ends nothing.
  : Tokens extends [infer Word extends string, ...infer Rest]
    ? Lowercase<Word> extends "," | ">" | "not" | "comment"
      ? [Name, Tokens]
      : ParsePrimitive<Refine<Name, Lowercase<Word>>, Rest>
    : [Name, Tokens];

type Refine<Name, Word> = [Name, Word] extends ["interval", YearMonth]
  ? "year_month_interval"
  : [Name, Word] extends ["interval", DayTime]
    ? "day_time_interval"
    : [Name, Word] extends ["timestamp", "without"]
      ? "timestamp_ntz"
      : Name;

type ParseFields<Tokens, Depth extends unknown[], Fields = never> = Tokens extends [
  infer Name extends string,
  ...infer AfterName,
]
  ? ParseType<AfterName extends [":", ...infer Rest] ? Rest : AfterName, Depth> extends [
      infer Type,
      infer AfterType,
    ]
    ? EndOfField<AfterType> extends [",", ...infer Rest]
      ? ParseFields<Rest, Depth, Fields | Field<Name, Type, AfterType>>
      : [StructSyntax<Fields | Field<Name, Type, AfterType>>, EndOfField<AfterType>]
    : Unparsed
  : Unparsed;

type Field<Name, Type, AfterType> = {
  name: Name extends `\`${infer Quoted}` ? Quoted : Name;
  type: Type;
  nullable: AfterType extends [infer Word extends string, ...unknown[]]
    ? Lowercase<Word> extends "not"
      ? false
      : true
    : true;
};

type EndOfField<Tokens> = Tokens extends [infer Token, ...infer Rest]
  ? Token extends "," | ">"
    ? Tokens
    : EndOfField<Rest>
  : Tokens;
