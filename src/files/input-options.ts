export const INPUT_FORMATS = [
  "csv",
  "tsv",
  "json",
  "jsonl",
  "text",
  "arrow",
  "parquet",
  "orc",
] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export type DecimalMark = "point" | "comma";

/**
 * What comes before a quote inside a quoted cell: another, as in RFC 4180, or Spark's backslash.
 */
export const ESCAPES = ["quote", "backslash"] as const;
export type Escape = (typeof ESCAPES)[number];

/** What the user has said about a file. Whatever is left out is detected. */
export interface InputOptions {
  readonly inputFormat?: InputFormat;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly escape?: Escape;
  readonly decimal?: DecimalMark;
  readonly null?: readonly string[];
  readonly skip?: number;
  readonly header?: boolean;
}
