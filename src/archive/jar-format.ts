import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { FunctionKind } from "../protocol/command.js";
import { BINDINGS_FOLDER, type ArchiveFormat } from "./archive-format.js";

/** scripts/generate-classes.ts compiles these, so that a build needs neither Java nor Spark. */
export const CLASSES_FOLDER = join(BINDINGS_FOLDER, "java", "classes");

const JAVA_PACKAGE = "sparknode";
const SQL_KINDS: readonly FunctionKind[] = ["scalar", "vector", "aggregate", "table"];

/** Functions that SQL calls by name, through `spark.sql.extensions`. */
export const jarFormat: ArchiveFormat = {
  folder: JAVA_PACKAGE,
  holds: (kind) => SQL_KINDS.includes(kind),
  binding() {
    const classes = readdirSync(join(CLASSES_FOLDER, JAVA_PACKAGE))
      .sort()
      .map((name) => `${JAVA_PACKAGE}/${name}`);
    return {
      "META-INF/MANIFEST.MF": Buffer.from("Manifest-Version: 1.0\r\n\r\n"),
      ...Object.fromEntries(
        classes.map((path) => [path, readFileSync(join(CLASSES_FOLDER, path))]),
      ),
    };
  },
};
