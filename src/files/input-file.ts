import { SparkNodeError } from "../errors.js";
import type { DataType, StructField } from "../types/data-type.js";
import type { InputOptions } from "./input-options.js";
import type { Source } from "./source.js";

/** Spark's default size of a batch. Types are inferred from the first one. */
export const CHUNK_ROWS = 10_000;

/** One of a file's columns, with the name and type that the function sees. */
export interface InputColumn extends StructField {
  readonly index: number;
  /** Whether the type was judged from the first rows, and given by neither the file nor the user. */
  readonly isInferred: boolean;
}

export interface Chunk {
  readonly rowCount: number;
  /** For each column that was asked for, its values. One that does not fit may be a `Misfit`. */
  readonly values: readonly ArrayLike<unknown>[];
  /** The name of the source that a row is from. */
  fileOf(row: number): string;
  /** Such as "line 7". */
  placeOf(row: number): string;
}

/** A file of any format, or a folder of them. A column that nobody asks for is never judged. */
export interface InputFile {
  readonly names: readonly string[];
  /** Whether `typeOf` judges by the first rows, as the file itself has no types. */
  isInferred(index: number): boolean;
  typeOf(index: number): DataType;
  /** Called once. */
  read(columns: readonly InputColumn[]): AsyncIterable<Chunk>;
}

/** How a reader tells its user of what is no failure. */
export interface Reporter {
  note(message: string): void;
  /** Gives a function that is told of each piece read. */
  progress(name: string, size: number | undefined): (bytes: number) => void;
}

export interface ReaderOptions extends InputOptions {
  readonly reporter: Reporter;
  /** The columns of --schema. */
  readonly declared: readonly StructField[];
}

/** Reads one or more files as one table. None is empty. */
export type Reader = (sources: readonly Source[], options: ReaderOptions) => Promise<InputFile>;

/** Places a chunk's rows in a file that has no lines. */
export function rowsFrom({ name }: Source, rowsBefore: number): Pick<Chunk, "fileOf" | "placeOf"> {
  return { fileOf: () => name, placeOf: (row) => `row ${rowsBefore + row + 1}` };
}

/** As in Spark, letter case does not tell columns apart. */
export function isSameName(a: string, b: string): boolean {
  return a.normalize().toLowerCase() === b.normalize().toLowerCase();
}

/** `where` is the file's name, and the line if there is one. */
export function invalidInput(where: string, problem: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_INPUT", `${where}: ${problem}`);
}

/** Puts what a library throws down to the file. Our own errors pass through. */
export function unreadable(where: string, format: string, error: unknown): SparkNodeError {
  if (error instanceof SparkNodeError) return error;
  const reason = (error as Error).message.replace(/(?: at chunk position| in state ).*|\.$/s, "");
  return invalidInput(where, `it is damaged, cut short or not ${format} (${reason}).`);
}

export function cannotRead(path: string, cause: unknown): SparkNodeError {
  const { code, message } = cause as NodeJS.ErrnoException;
  const problem = code === "ENOENT" ? "there is no such file" : message;
  return new SparkNodeError("ERR_FILE_NOT_FOUND", `Cannot read ${path}: ${problem}.`, { cause });
}
