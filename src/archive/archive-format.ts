import { fileURLToPath } from "node:url";
import type { FunctionKind } from "../protocol/command.js";
import type { ExportedFunction } from "../modules/module-functions.js";

/** The Python and Java that go into archives. They are published as they are, beside dist/. */
export const BINDINGS_FOLDER = fileURLToPath(new URL("../../src/bindings", import.meta.url));

/** An archive's files, by path. */
export type Entries = Readonly<Record<string, Uint8Array>>;

/** What a .zip and a .jar do not share. */
export interface ArchiveFormat {
  /** Where the manifest and its files go. */
  readonly folder: string;
  /** About the file's own name. */
  readonly warnings?: readonly string[];
  holds(kind: FunctionKind): boolean;
  /** The code through which a job reaches the functions. Refuses a name that it cannot offer. */
  binding(functions: readonly ExportedFunction[]): Entries;
}
