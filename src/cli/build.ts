import { Command } from "commander";
import type { BuildOptions } from "./build/write-archive.js";
import { INCLUDE_OPTION, PLATFORM_OPTION } from "./travel-options.js";

const EXAMPLES = `
Examples:
  spark-node build udfs.ts -o udfs.zip
  spark-submit --py-files udfs.zip job.py

  spark-node build udfs.ts -o udfs.jar
  spark-sql --jars udfs.jar --conf spark.sql.extensions=sparknode.Extensions

  spark-node build job.ts --job -o job.jar
  spark-submit --master yarn --deploy-mode cluster job.jar input.csv`;

export const buildCommand = new Command("build")
  .description("put a module's functions, or a whole job, into one file for Spark")
  .argument("<module>", "the file that exports the functions, or with --job the job")
  .requiredOption("-o, --output <file>", "a .zip for PySpark; a .jar for Scala, Java, SQL, Connect")
  .option("--job", "make a .jar that is the whole job, for plain spark-submit")
  .addOption(INCLUDE_OPTION)
  .addOption(PLATFORM_OPTION)
  .addHelpText("after", EXAMPLES)
  .action(async (module: string, { output, ...options }: { output: string } & BuildOptions) => {
    const { writeArchive } = await import("./build/write-archive.js");
    // A reader such as `head` may close the pipe before the listing ends.
    process.stdout.on("error", () => {});
    try {
      process.stdout.write(await writeArchive(module, output, options));
    } finally {
      // The module's top level may have left a timer or a socket open. End once all is reported.
      setImmediate(() => process.stdout.write("", () => process.exit()));
    }
  });
