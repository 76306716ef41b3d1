import { SparkNodeError } from "../../errors.js";
import type { StatusFile } from "../status-file.js";
import { describeCap, formatMegabytes, MB, type MemoryCap } from "../worker-settings.js";
import type { InputObserver } from "./wire-input.js";

/** Refuses a batch that cannot fit under the memory cap, and notes a large input for the daemon. */
export function inputGuard(
  status: StatusFile,
  cap: MemoryCap | undefined,
  isGrouped: boolean,
): InputObserver {
  let groupBytes = 0;
  return {
    onGroup: () => (groupBytes = 0),
    admit(bodyBytes) {
      if (cap && bodyBytes > cap.bytes) throw tooLarge(bodyBytes, cap, isGrouped);
      const bytes = isGrouped ? (groupBytes += bodyBytes) : bodyBytes;
      status.set("inputBytes", bytes < MB ? 0 : bytes);
    },
  };
}

function tooLarge(bytes: number, cap: MemoryCap, isGrouped: boolean): SparkNodeError {
  const remedy = isGrouped
    ? "split the group by a finer key. From 4.1 Spark sends a group in pieces"
    : "lower spark.sql.execution.arrow.maxRecordsPerBatch";
  return new SparkNodeError(
    "ERR_MEMORY_CAP",
    `Spark sent ${isGrouped ? "a group" : "a batch"} of ${formatMegabytes(bytes)} in one piece, ` +
      `which is over ${describeCap(cap)}. Raise the cap, or ${remedy}.`,
  );
}
