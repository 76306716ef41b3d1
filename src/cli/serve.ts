import { Command } from "commander";
import type { ServeOptions } from "../daemon/sidecar/run-sidecar.js";
import { LOG_LEVELS } from "../protocol/settings.js";
import { choiceOption, wholeNumber } from "./option-values.js";

const MAX_SECONDS = 86_400;

export const serveCommand = new Command("serve")
  .description("be the sidecar of executors that have no Node")
  .requiredOption("--dir <folder>", "the folder shared with executors: their spark.node.sidecar")
  .option("--http-host <host>", "where /healthz and /metrics listen", "127.0.0.1")
  .option("--http-port <port>", "their port; 0 takes a free one", wholeNumber(65_535), 9464)
  .option(
    "--drain-timeout <seconds>",
    "how long running tasks get after SIGTERM",
    wholeNumber(MAX_SECONDS),
    25,
  )
  .option(
    "--exit-after <seconds>",
    "exit when the last executor has been gone this long",
    wholeNumber(MAX_SECONDS),
  )
  .addOption(
    choiceOption("--log-level <level>", "of the sidecar's own log, on stderr", LOG_LEVELS).default(
      "info",
    ),
  )
  .addHelpText("after", "\nExample:\n  spark-node serve --dir /var/run/spark-node")
  .action(async (options: ServeOptions) => {
    const { runSidecar } = await import("../daemon/sidecar/run-sidecar.js");
    await runSidecar(options);
    // Connections that never authenticated must not hold the process.
    process.exit(0);
  });
