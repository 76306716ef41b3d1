import { createRequire } from "node:module";
import { Command } from "commander";
import { SparkNodeError } from "../errors.js";
import { buildCommand } from "./build.js";
import { doctorCommand } from "./doctor.js";
import { replayCommand } from "./replay.js";
import { runCommand } from "./run.js";
import { serveCommand } from "./serve.js";
import { submitCommand } from "./submit.js";

const { version, description } = createRequire(import.meta.url)("../../package.json") as Record<
  string,
  string
>;

const program = new Command("spark-node")
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .addCommand(submitCommand)
  .addCommand(buildCommand)
  .addCommand(serveCommand)
  .addCommand(runCommand)
  .addCommand(replayCommand)
  .addCommand(doctorCommand);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof SparkNodeError)) throw error;
  console.error(`[${error.code}] ${error.message}`);
  process.exitCode = 1;
}
