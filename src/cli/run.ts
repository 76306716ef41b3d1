import { Command } from "commander";
import { ESCAPES, INPUT_FORMATS } from "../files/input-options.js";
import {
  FORMAT_OPTION,
  INSPECT_OPTION,
  INSPECT_PORT_OPTION,
  PROFILE_OPTION,
} from "./local/local-options.js";
import { choiceOption, nameList, repeated, wholeNumber } from "./option-values.js";
import type { RunOptions } from "./run/run-options.js";
import { INCLUDE_OPTION } from "./travel-options.js";

const EXAMPLES = `
Examples:
  spark-node run udfs.ts greet --input people.csv --args name
  spark-node run udfs.ts summarise --input sales.parquet --by region --format jsonl
  cat orders.jsonl | spark-node run udfs.ts withTax --schema "price decimal(10,2)"`;

export const runCommand = new Command("run")
  .description("run one function on a file, through the real worker, with no JVM")
  .argument("<module>", "the file that exports the function")
  .argument("<name>", "the function's export name")
  .option(
    "-i, --input <path>",
    "a file or a folder: CSV, JSON, text, Arrow, Parquet or ORC (default: stdin)",
  )
  .option("--args <columns>", "the columns that the function is given, as in a,b", nameList)
  .option(
    "--by <columns>",
    "the keys of a group, cogroup, stateful or aggregate function",
    nameList,
  )
  .option("--schema <ddl>", 'types for some or all columns, as in "zip string, n bigint"')
  .addOption(FORMAT_OPTION)
  .option("--time-zone <zone>", "spark.sql.session.timeZone", "UTC")
  .option("--files <files>", "files for sparkFile(), as in a.json,b.txt", nameList)
  .addOption(INCLUDE_OPTION)
  .addOption(PROFILE_OPTION)
  .addOption(INSPECT_OPTION)
  .addOption(INSPECT_PORT_OPTION)
  .optionsGroup("A cogroup's second input:")
  .option("--right <file>", "the file of its rows")
  .option("--right-by <columns>", "its keys (default: as --by)", nameList)
  .option("--right-schema <ddl>", "types for some or all of its columns")
  .optionsGroup("Where a file does not say:")
  .addOption(choiceOption("--input-format <format>", "the kind of file", INPUT_FORMATS))
  .option("--encoding <name>", "such as windows-1252 or shift_jis (default: UTF-8 or UTF-16)")
  .option("--delimiter <text>", 'what separates the cells of CSV, or "tab"')
  .addOption(choiceOption("--escape <kind>", "what escapes a quote in a cell of CSV", ESCAPES))
  .addOption(choiceOption("--decimal <mark>", "the decimal mark of CSV", ["point", "comma"]))
  .option("--null <text>", "a CSV cell that means null, such as NA; may be repeated", repeated)
  .option("--skip <lines>", "how many lines come before the header", wholeNumber(1_000_000))
  .option("--header", "the first row of CSV holds names, even if they are numbers")
  .option("--no-header", "it holds data; the columns are --schema's, or _c0, _c1 and so on")
  .addHelpText("after", EXAMPLES)
  .action(async (module: string, name: string, options: RunOptions) => {
    const { runFunction } = await import("./run/run-function.js");
    await runFunction(module, name, options);
  });
