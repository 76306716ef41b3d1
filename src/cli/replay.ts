import { Command, Option } from "commander";
import {
  FORMAT_OPTION,
  INSPECT_OPTION,
  INSPECT_PORT_OPTION,
  PROFILE_OPTION,
} from "./local/local-options.js";
import { repeated } from "./option-values.js";
import type { ReplayOptions } from "./replay/replay-capture.js";

const EPILOGUE = `
A capture holds code, and replay runs it with your rights. Replay only a file that you would
trust as a script. --frames runs nothing.

Examples:
  spark-node replay failed.capture
  spark-node replay failed.capture --module udfs.ts --inspect-brk`;

export const replayCommand = new Command("replay")
  .description("run a task that spark.node.capture.dir saved again, with no Spark")
  .argument("<file>", "the capture that the task's error named")
  .option("--module <file>", "run this module's functions in place of those of the same names")
  .option(
    "--function <name>",
    "the export to run, as EXPORT or CAPTURED=EXPORT, where names differ; may be repeated",
    repeated,
  )
  .addOption(
    new Option("--frames", "print the task's wire messages, and run nothing").conflicts([
      "module",
      "inspectBrk",
      "profile",
    ]),
  )
  .addOption(FORMAT_OPTION)
  .addOption(PROFILE_OPTION)
  .addOption(INSPECT_OPTION)
  .addOption(INSPECT_PORT_OPTION)
  .addHelpText("after", EPILOGUE)
  .action(async (file: string, options: ReplayOptions) => {
    const { replayCapture } = await import("./replay/replay-capture.js");
    await replayCapture(file, options);
  });
