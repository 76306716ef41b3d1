import type { ArrowOptions, Batch } from "../../columns/batch.js";
import { ValueMismatch } from "../../columns/value-mismatch.js";
import { writeBatches } from "../../columns/write/write-batches.js";
import { SparkNodeError } from "../../errors.js";
import type { StructField } from "../../types/data-type.js";
import { formatName } from "../../types/format-ddl.js";
import { parseSchema } from "../../types/parse-ddl.js";
import {
  CHUNK_ROWS,
  invalidInput,
  isSameName,
  type InputColumn,
  type InputFile,
  type Reporter,
} from "../../files/input-file.js";
import type { InputOptions } from "../../files/input-options.js";
import { openInput } from "../../files/open-input.js";
import { nearestName } from "../nearest-name.js";
import { tell } from "../tell.js";
import { progress } from "./progress.js";

/** Only the bytes' layout depends on these, and the function never sees that. */
export const ARROW_OPTIONS: ArrowOptions = { largeVarTypes: false, timeZone: "UTC" };

/** A file with --schema applied: columns by name, and batches of them as Spark would send. */
export class InputTable {
  readonly name: string;
  readonly #file: InputFile;
  readonly #declared: Map<number, StructField>;

  static async open(
    path = "-",
    schema: string | undefined,
    options: InputOptions,
    reporter: Reporter = { note: tell, progress },
  ): Promise<InputTable> {
    const declared = schema === undefined ? [] : parseSchema(schema).fields;
    const { name, file } = await openInput(path, { ...options, declared, reporter });
    return new InputTable(name, file, declared);
  }

  private constructor(name: string, file: InputFile, declared: readonly StructField[]) {
    this.name = name;
    this.#file = file;
    this.#declared = new Map(declared.map((field) => [this.#indexOf(field.name), field]));
  }

  get names(): readonly string[] {
    return this.#file.names;
  }

  has(name: string): boolean {
    return this.#matches(name).length > 0;
  }

  /** As in Spark, letter case does not matter, and the column takes the spelling asked for. */
  column(name: string): InputColumn {
    return { ...this.columnAt(this.#indexOf(name)), name };
  }

  allColumns(): InputColumn[] {
    return this.names.map((_, index) => this.columnAt(index));
  }

  async *batches(columns: readonly InputColumn[]): AsyncGenerator<Batch> {
    for await (const chunk of this.#file.read(columns)) {
      try {
        yield* writeBatches(columns, chunk.values, chunk.rowCount, ARROW_OPTIONS);
      } catch (error) {
        if (!(error instanceof ValueMismatch)) throw error;
        const place = `${chunk.fileOf(error.row)}, ${chunk.placeOf(error.row)}`;
        throw this.#explain(error, columns[error.column], place);
      }
    }
  }

  columnAt(index: number): InputColumn {
    const declared = this.#declared.get(index);
    if (declared) return { ...declared, index, isInferred: false };
    const type = this.#file.typeOf(index);
    return {
      name: this.names[index],
      type,
      nullable: true,
      index,
      isInferred: this.#file.isInferred(index),
    };
  }

  #matches(name: string): number[] {
    return this.names.flatMap((own, index) => (isSameName(own, name) ? [index] : []));
  }

  #indexOf(name: string): number {
    const matches = this.#matches(name);
    if (matches.length === 1) return matches[0];
    const problem =
      matches.length === 0
        ? `no column ${name}. ${nearestName(name, this.names)}`
        : `${matches.length} columns called ${name}, letter case aside. Rename all but one.`;
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", `${this.name} has ${problem}`);
  }

  #explain(
    mismatch: ValueMismatch,
    { name, isInferred }: InputColumn,
    place: string,
  ): SparkNodeError {
    const origin = isInferred
      ? ` The type was inferred from the first ${CHUNK_ROWS} rows. To set it, give ` +
        `--schema '${formatName(name)} TYPE'.`
      : "";
    return invalidInput(`${place}, column ${name}`, mismatch.message + origin);
  }
}
