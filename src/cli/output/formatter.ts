/** Turns rows into text. It may hold some back, until `end`. */
export interface Formatter {
  /** Each row has a value for each field. */
  rows(rows: readonly (readonly unknown[])[]): string;
  end(): string;
}
