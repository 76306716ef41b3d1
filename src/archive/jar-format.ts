import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import type { FunctionKind } from "../protocol/command.js";
import type { ArchiveFormat } from "./archive-format.js";
import { isJobClass } from "./job/job-format.js";
import { bindingClass, JVM_JAR } from "./jvm-jar.js";

const JAVA_PACKAGE = "sparknode";
const SERVICE_FILE = "META-INF/services/org.apache.spark.sql.SparkSessionExtensionsProvider";
const SQL_KINDS: readonly FunctionKind[] = ["scalar", "vector", "aggregate", "table"];

/** Functions that SQL calls by name, through `spark.sql.extensions`. */
export const jarFormat: ArchiveFormat = {
  folder: JAVA_PACKAGE,
  holds: (kind) => SQL_KINDS.includes(kind),
  binding: () => ({
    "META-INF/MANIFEST.MF": Buffer.from("Manifest-Version: 1.0\r\n\r\n"),
    [SERVICE_FILE]: Buffer.from(`${bindingClass("Takeover")}\n`),
    ...unzipSync(readFileSync(JVM_JAR), { filter: ({ name }) => !isJobClass(name) }),
  }),
};
