import { parseType } from "../types/parse-ddl.js";
import { toSparkJson } from "../types/spark-json.js";
import { storedSchema } from "./state-format.js";

/** What makes a group function a `statefulUdf`. It is part of the command's header. */
export interface StatefulSettings {
  /** The type of a key's state, as DDL. */
  readonly state: string;
  /** Spark's output mode for the function's rows. The query needs the same. */
  readonly outputMode: "append" | "update";
  /** The clock by which keys expire: `expireAfter` needs the first, and `expireAt` the second. */
  readonly timeout?: "processingTime" | "eventTime";
}

/** The same, in Spark's terms. */
export interface StatefulPlan {
  /** In Spark's JSON. */
  readonly storedSchema: string;
  /** The names of methods of `OutputMode` and `GroupStateTimeout`. */
  readonly outputMode: string;
  readonly timeout: string;
}

const OUTPUT_MODES = { append: "Append", update: "Update" };
const TIMEOUTS = { processingTime: "ProcessingTimeTimeout", eventTime: "EventTimeTimeout" };

export function statefulPlan({ state, outputMode, timeout }: StatefulSettings): StatefulPlan {
  return {
    storedSchema: toSparkJson(storedSchema(parseType(state))),
    outputMode: OUTPUT_MODES[outputMode],
    timeout: timeout ? TIMEOUTS[timeout] : "NoTimeout",
  };
}
