export const INPUT_FORMATS = ["csv", "tsv", "json", "jsonl", "arrow", "parquet"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export type DecimalMark = "point" | "comma";

/** What the user has said about a file. Whatever is left out is detected. */
export interface InputOptions {
  readonly inputFormat?: InputFormat;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  readonly null?: readonly string[];
  readonly skip?: number;
  readonly header?: boolean;
}
