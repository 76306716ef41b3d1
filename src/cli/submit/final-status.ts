// For standalone and Kubernetes, spark-submit exits with 0 however the driver ended. Only its log says.
import { WARNINGS_TO_STDERR } from "../../driver/launch/log-config.js";

/** It goes to the submitting JVM alone, whose own configuration might hide those lines. */
export const SUBMIT_LOG_CONFIG = [
  ...WARNINGS_TO_STDERR,
  "appender.stderr.layout.pattern = %d{yy/MM/dd HH:mm:ss} %p %c{1}: %m%n%ex",
  "logger.deploy.name = org.apache.spark.deploy",
  "logger.deploy.level = info",
  "logger.native.name = org.apache.hadoop.util.NativeCodeLoader",
  "logger.native.level = error",
].join("\n");

const STATE = /State of driver \S+ is (\w+), exiting|^\s*phase: (Succeeded|Failed)\s*$/;

/** The driver's last state, if this line of the log gives it. */
export function finalStateIn(line: string): string | undefined {
  const [, ofDriver, ofPod] = STATE.exec(line) ?? [];
  return ofDriver ?? ofPod;
}

export function isSuccess(state: string): boolean {
  return state === "FINISHED" || state === "Succeeded";
}
