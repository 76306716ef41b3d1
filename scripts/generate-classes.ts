// Compiles src/bindings/java into the classes that every built .jar holds. Run it after changing
// the Java: a test fails while the two differ.
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BINDINGS_FOLDER } from "../src/archive/archive-format.js";
import { CLASSES_FOLDER } from "../src/archive/jar-format.js";
import { installSpark, NEWEST_LINE } from "../src/driver/install-spark.js";
import { compileJava } from "./compile-java.js";

const folder = join(BINDINGS_FOLDER, "java", "sparknode");
const sources = readdirSync(folder).map((name) => join(folder, name));
rmSync(CLASSES_FOLDER, { recursive: true, force: true });
mkdirSync(CLASSES_FOLDER);
await compileJava(await installSpark(NEWEST_LINE), sources, CLASSES_FOLDER);
