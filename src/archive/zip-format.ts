import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SparkNodeError } from "../errors.js";
import { summarise } from "../functions/definition.js";
import type { FunctionKind } from "../protocol/command.js";
import type { ExportedFunction } from "../modules/module-functions.js";
import { BINDINGS_FOLDER, type ArchiveFormat } from "./archive-format.js";
import { JVM_JAR } from "./jvm-jar.js";
import { isPythonModule } from "./python-modules.js";
import { pythonNameProblem } from "./python-name.js";

const BINDING_FILES = ["_functions.py", "_jvm.py"];
/** Names that the package has besides its functions. Python's own begin and end with `__`. */
const TAKEN_NAMES = /^(register|_functions|_jvm|__.*__)$/;

const PYTHON_CLASSES: Record<FunctionKind, string> = {
  scalar: "ScalarFunction",
  vector: "ScalarFunction",
  aggregate: "AggregateFunction",
  table: "TableFunction",
  partition: "PartitionFunction",
  group: "GroupFunction",
  cogroup: "CogroupFunction",
};

/** A Python package, which a job imports by `name`. */
export function zipFormat(name: string): ArchiveFormat {
  const problem = pythonNameProblem(name);
  if (problem) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `A job imports a .zip by its name, and "${name}" ${problem}. Choose one like udfs.zip.`,
    );
  }
  const clash =
    `Python or PySpark has a module named ${name}. In a job, one of the two will hide the other. ` +
    `Choose a name like ${name}_udfs.zip.`;
  return {
    folder: name,
    warnings: isPythonModule(name) ? [clash] : [],
    holds: () => true,
    binding: (functions) => ({
      [`${name}/__init__.py`]: Buffer.from(initModule(functions)),
      [`${name}/spark-node-jvm.jar`]: readFileSync(JVM_JAR),
      [`${name}/py.typed`]: new Uint8Array(),
      ...Object.fromEntries(
        BINDING_FILES.map((file) => [
          `${name}/${file}`,
          readFileSync(join(BINDINGS_FOLDER, "python", file)),
        ]),
      ),
    }),
  };
}

/** Spells out each function, so that editors and type checkers see it. */
function initModule(functions: readonly ExportedFunction[]): string {
  const assignments = functions.map(({ exportName, definition }) => {
    checkExportName(exportName);
    // A string after an assignment is its hint, and JSON's escapes are Python's too.
    const hint = JSON.stringify(summarise(definition));
    return `${exportName} = _functions.${PYTHON_CLASSES[definition.kind]}("${exportName}")\n${hint}`;
  });
  return [
    '"""TypeScript functions for PySpark, built by spark-node."""',
    "",
    "from . import _functions",
    "",
    "register = _functions.register",
    ...assignments,
    "",
  ].join("\n");
}

function checkExportName(name: string): void {
  const problem = TAKEN_NAMES.test(name) ? "is taken by the package" : pythonNameProblem(name);
  if (!problem) return;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `Python cannot reach the export "${name}", since that name ${problem}. Export the function ` +
      "under another name.",
  );
}
