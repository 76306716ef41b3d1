import { Command, InvalidArgumentError, Option } from "commander";
import type { ServeOptions } from "../daemon/sidecar/run-sidecar.js";

const MAX_SECONDS = 86_400;

export const serveCommand = new Command("serve")
  .description("be the sidecar of executors that have no Node")
  .requiredOption("--dir <folder>", "the folder shared with executors: their spark.node.sidecar")
  .option("--http-host <host>", "where /healthz and /metrics listen", "127.0.0.1")
  .option("--http-port <port>", "their port; 0 takes a free one", upTo(65_535), 9464)
  .option(
    "--drain-timeout <seconds>",
    "how long running tasks get after SIGTERM",
    upTo(MAX_SECONDS),
    25,
  )
  .option(
    "--exit-after <seconds>",
    "exit when the last executor has been gone this long",
    upTo(MAX_SECONDS),
  )
  .addOption(
    new Option("--log-level <level>", "of the sidecar's own log, on stderr")
      .choices(["trace", "debug", "info", "warn", "error", "fatal", "silent"])
      .default("info"),
  )
  .addHelpText("after", "\nExample:\n  spark-node serve --dir /var/run/spark-node")
  .action(async (options: ServeOptions) => {
    const { runSidecar } = await import("../daemon/sidecar/run-sidecar.js");
    await runSidecar(options);
    // Connections that never authenticated must not hold the process.
    process.exit(0);
  });

function upTo(max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 0 to ${max}.`);
  };
}
